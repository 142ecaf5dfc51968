export const STYLE = `
:root { color-scheme: dark; --text: #e4e9f1; --dim: #929cad; --panel: #14181f; --well: #1f2530; --line: #2a313d;
  --accent: #5b9cf5; accent-color: var(--accent) }
* { box-sizing: border-box; margin: 0; min-width: 0 }
[hidden], p:empty, #legend:empty, .scene .of-mesh, .scene label:has([value=Edges]) { display: none !important }
body { display: grid; grid-template: minmax(0, 1fr) auto / 284px 1fr; height: 100dvh; color: var(--text);
  background: var(--panel); font: 13px/1.45 system-ui, sans-serif; font-variant-numeric: tabular-nums }
h1 { font-size: 18px; font-weight: 600; overflow-wrap: anywhere }
h2 { color: var(--dim); font-size: 10.5px; font-weight: 600; letter-spacing: .08em; text-transform: uppercase }
.note, dt { color: var(--dim); font-size: 12px; overflow-wrap: anywhere }
.row { display: flex; gap: 10px; align-items: center; justify-content: space-between }
.row > :first-child { flex: 1 }

#panel { grid-row: span 2; overflow-y: auto; border-right: 1px solid var(--line) }
header, section { display: grid; gap: 9px; padding: 15px 18px }
header { gap: 2px }
section { border-top: 1px solid var(--line) }
dl { display: grid; grid-template-columns: 1fr auto; margin-top: 8px }
dd { text-align: right }
select, .button, .segments { border: 0; border-radius: 7px; background: var(--well); color: inherit; font: inherit }
select { width: 100%; padding: 7px 8px }
.segments { display: flex; padding: 2px }
.segments label { flex: auto; padding: 4px 0; border-radius: 5px; color: var(--dim); text-align: center; cursor: pointer }
.button { flex: none; padding: 6px 12px; cursor: pointer }
label { position: relative; user-select: none }
label input { position: absolute; inset: 0; width: 100%; height: 100%; opacity: 0; cursor: inherit }
.segments label:hover { color: var(--text) }
#panel label:has(:checked) { background: #34507c; color: white }
label:has(:focus-visible) { outline: 2px solid var(--accent) }
label:has(:disabled), input[type=range]:disabled { opacity: .4; cursor: default }

#legend { display: grid; gap: 4px }
.ramp { height: 12px; border-radius: 3px }
.ticks { display: flex; justify-content: space-between; font-size: 12px }
.keys { max-height: 170px; padding: 0; overflow-y: auto }
.keys li { display: flex; gap: 7px; align-items: center }
.keys .name { overflow: hidden; text-overflow: ellipsis; white-space: nowrap }
.keys .note { flex: none }
#legend .name { flex: 1 }
.swatch { flex: none; width: 10px; height: 10px; border-radius: 3px }

main { position: relative; background: radial-gradient(ellipse at 50% 40%, #2a3241, #0e1117 85%) }
canvas { position: absolute; width: 100%; height: 100%; cursor: grab }
canvas:active { cursor: grabbing }
#axes, #hint, #status { position: absolute; pointer-events: none }
#axes { left: 10px; bottom: 8px; width: 90px; color: #ef6a7b }
#axes g:nth-child(2) { color: #4cc38a }
#axes g:nth-child(3) { color: #5b9cf5 }
#axes path { stroke: currentColor; stroke-width: 2; stroke-linecap: round }
#axes text { fill: currentColor; font-size: 12px; text-anchor: middle; dominant-baseline: middle }
#hint { right: 18px; bottom: 12px }
#status { inset: 45% 15% auto; font-size: 15px; text-align: center }

footer { display: grid; gap: 9px; padding: 13px 18px; border-top: 1px solid var(--line) }
#byte-bar { display: flex; gap: 2px; height: 14px; overflow: hidden; border-radius: 4px }
#byte-bar div { flex-basis: 0; min-width: 1px }
#byte-keys { display: flex; flex-wrap: wrap; gap: 3px 22px; max-height: 66px }

@media (max-width: 700px) {
  body { grid-template: 60dvh auto auto / 1fr; height: auto }
  main { order: -1 }
  #panel { grid-row: auto; border: 0 }
  #hint { display: none }
}
`;
