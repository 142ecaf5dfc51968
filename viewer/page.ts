// The page as text: its markup, and the few lines that unpack and start its script.

import { STYLE } from "./style.ts";

export interface PageContent {
  /** The name of the file. */
  name: string;
  /** A line above the bar of bytes. */
  sizes: string;
  /** In base64: gzipped JSON that has the source of each module by its name, with the entry first. */
  script: string;
  /** In base64. */
  container: string;
}

/** Nothing can be fetched from outside, whatever the page holds. A scene's textures pass through blobs. */
const POLICY = "default-src 'none'; script-src 'unsafe-inline' 'wasm-unsafe-eval' blob:; style-src 'unsafe-inline'; " +
  "img-src data: blob:; connect-src blob:";

const LOADER = `
const fail = (error) => {
  document.getElementById("status").textContent = "The mesh cannot be shown: " + error.message;
  document.body.ariaBusy = "false";
};
const bytesOf = (id) => {
  const text = atob(document.getElementById(id).textContent), bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
};
(async () => {
  const stream = new Blob([bytesOf("script")]).stream().pipeThrough(new DecompressionStream("gzip"));
  const imports = await new Response(stream).json();
  for (const name in imports) imports[name] = URL.createObjectURL(new Blob([imports[name]], { type: "text/javascript" }));
  const map = Object.assign(document.createElement("script"), { type: "importmap", text: JSON.stringify({ imports }) });
  document.head.append(map);
  await (await import(Object.keys(imports)[0])).start(bytesOf("container"), fail);
})().catch(fail);`;

function escaped(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

function segments(name: string, values: string[], checked?: string): string {
  const button = (value: string): string =>
    `<label><input type="radio" name="${name}" value="${value}"${value === checked ? " checked" : ""}>${value}</label>`;
  return `<div class="segments">${values.map(button).join("")}</div>`;
}

export function pageOf({ name, sizes, script, container }: PageContent): string {
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>${escaped(name)}</title>
<style>${STYLE}</style>
<body>
<form id="panel" autocomplete="off">
  <header><h1>${escaped(name)}</h1><p id="title" class="note"></p><dl id="facts"></dl></header>
  <section class="of-mesh"><h2>Colour</h2><select id="colour" aria-label="Colour"></select><div id="legend"></div></section>
  <section><h2>Draw</h2>${segments("style", ["Solid", "Edges", "Wireframe"])}</section>
  <section class="of-mesh">
    <h2>Cut</h2>${segments("axis", ["Off", "X", "Y", "Z"], "Off")}
    <div class="row">
      <input id="position" type="range" min="0" max="1" step="0.001" value="0.5" aria-label="Position of the cut">
      <label class="button"><input id="flip" type="checkbox">Flip</label>
    </div>
    <p id="kept" class="note"></p>
  </section>
  <section id="time" hidden>
    <h2>Time</h2>
    <div class="row">
      <input id="step" type="range" min="0" value="0" aria-label="Time step">
      <label class="button"><input id="play" type="checkbox">Play</label>
    </div>
    <p id="moment" class="note"></p>
  </section>
  <section id="animation" hidden>
    <h2>Animation</h2><select id="clip" aria-label="Animation"></select>
    <div class="row">
      <input id="share" type="range" min="0" max="1" step="any" value="0" aria-label="Moment of the animation">
      <label class="button"><input id="run" type="checkbox" checked>Play</label>
    </div>
    <p id="seconds" class="note"></p>
  </section>
  <section>
    <h2>Axis that is up</h2>
    <div class="row">${
    segments("up", ["Y", "Z"], "Y")
  }<button id="reset" class="button" type="button">Reset view</button></div>
  </section>
</form>
<main>
  <canvas id="canvas"></canvas>
  <svg id="axes" viewBox="-45 -45 90 90" aria-hidden="true">${
    ["x", "y", "z"].map((axis) => `<g><path/><text>${axis}</text></g>`).join("")
  }</svg>
  <p id="hint" class="note">Drag to orbit · right-drag to pan · scroll to zoom</p>
  <p id="status" role="status">Decoding…</p>
</main>
<footer>
  <div class="row"><h2>Where the bytes go</h2><span id="sizes">${escaped(sizes)}</span></div>
  <div id="byte-bar"></div><ul id="byte-keys" class="keys"></ul>
</footer>
<script id="script" type="application/gzip">${script}</script>
<script id="container" type="application/octet-stream">${container}</script>
<script>${LOADER}</script>
`;
}
