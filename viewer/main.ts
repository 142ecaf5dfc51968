// The script of the page.

import { DEFAULT_MAX_BYTES } from "../core/limits.ts";
import { bytesSource } from "../core/bytes/source.ts";
import { openContainer } from "../decode.ts";
import { summarizeContainer } from "../container/summary.ts";
import { SCENE } from "../formats/gltf/kinds.ts";
import { showByteBar } from "./byte_bar.ts";
import { input } from "./controls.ts";
import { element, find } from "./dom.ts";
import { SceneViewer } from "./scene_viewer.ts";
import { Viewer } from "./viewer.ts";

const MILLISECONDS_PER_STEP = 120;

/** Shows a container. `aria-busy` on the body says whether the picture is behind the controls. */
export async function start(container: Uint8Array, fail: (error: unknown) => void): Promise<void> {
  const series = openContainer(container), source = bytesSource(container), limits = { maxBytes: DEFAULT_MAX_BYTES };
  const summaries = Array.from({ length: series.length }, (_, step) => summarizeContainer(source, limits, step));
  showByteBar(summaries.flatMap(({ sections }) => sections), container.length);
  find("time").hidden = series.length === 1;
  input("step").max = String(series.length - 1);

  const only = series.length === 1 ? await series.step(0) : undefined;
  if (only?.attachments.some(({ kind }) => kind === SCENE)) {
    const scene = await SceneViewer.open(container, summaries[0]);
    if (scene instanceof SceneViewer) return showScene(scene);
    find("panel").firstElementChild!.append(
      element("p", "note", `Only the bare meshes are shown, each at its own origin: ${scene}`),
    );
  }
  const viewer = new Viewer(only ? { length: 1, step: () => Promise.resolve(only) } : series, summaries);
  let isStale = false;
  // However many changes come while a picture is made, one more picture follows.
  const refresh = async (): Promise<void> => {
    isStale = true;
    if (document.body.ariaBusy === "true") return;
    document.body.ariaBusy = "true";
    while (isStale) {
      await new Promise(requestAnimationFrame);
      isStale = false;
      await viewer.update().then(() => find("status").replaceChildren(), fail);
    }
    document.body.ariaBusy = "false";
  };
  find("panel").oninput = ({ target }) => (target as HTMLInputElement).name === "up" ? viewer.resetCamera() : refresh();
  find("reset").onclick = () => viewer.resetCamera();
  setInterval(() => {
    if (!input("play").checked || document.body.ariaBusy === "true") return;
    input("step").valueAsNumber = (input("step").valueAsNumber + 1) % series.length;
    refresh();
  }, MILLISECONDS_PER_STEP);
  await refresh();
}

function showScene(viewer: SceneViewer): void {
  find("panel").oninput = ({ target }) =>
    (target as HTMLInputElement).name === "up" ? viewer.resetCamera() : viewer.update();
  find("reset").onclick = () => viewer.resetCamera();
  const play = (): void => {
    if (viewer.advance()) viewer.update();
    requestAnimationFrame(play);
  };
  viewer.update();
  play();
  find("status").replaceChildren();
  document.body.ariaBusy = "false";
}
