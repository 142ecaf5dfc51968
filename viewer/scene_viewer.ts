// Keeps the picture of a glTF scene in step with the controls: its parts in their places, textured and animated.

import type { MeshSummary } from "../core/mesh/summary.ts";
import { input, radio, showAxes, showFacts } from "./controls.ts";
import { find } from "./dom.ts";
import { Stage } from "./stage.ts";
import * as three from "./three.ts";

export class SceneViewer {
  readonly #model: three.Object3D;
  readonly #clips: three.AnimationClip[];
  readonly #mixer: three.AnimationMixer;
  readonly #stage: Stage;
  /** The clock when the last picture was made, if it was one of a playback. */
  #played?: number;

  /** Gives the reason instead, if the loader cannot make a scene of the container. */
  static async open(container: Uint8Array, summary: MeshSummary): Promise<SceneViewer | string> {
    const gltf = await new three.MeshpackLoader().parseAsync(container.slice().buffer, "").catch((error: Error) =>
      error
    );
    if (gltf instanceof Error) return gltf.message;
    if (gltf.scenes.length === 0) return "the file has no scene that shows them";
    showFacts(summary);
    return new SceneViewer(gltf.scene, gltf.animations);
  }

  constructor(model: three.Object3D, clips: three.AnimationClip[]) {
    this.#model = model;
    this.#clips = clips;
    this.#mixer = new three.AnimationMixer(model);
    document.body.classList.add("scene");
    radio("style").value = "Solid";
    find("animation").hidden = clips.length === 0;
    find("clip").replaceChildren(...clips.map(({ name }) => new Option(name)));
    this.#pose();
    model.updateMatrixWorld();
    const box = new three.Box3().setFromObject(model, true), { min, max } = box;
    const bounds = box.isEmpty() ? [0, 0, 0, 0, 0, 0] : [min.x, max.x, min.y, max.y, min.z, max.z];
    this.#stage = new Stage(find("canvas"), bounds, showAxes);
    this.#stage.addScene(model);
    this.resetCamera();
  }

  resetCamera(): void {
    this.#stage.reset(radio("up").value as "Y" | "Z");
  }

  /** Moves the slider on by the time since the last picture. Returns whether a playback is on. */
  advance(): boolean {
    const { duration = 0 } = this.#clip() ?? {},
      isPlaying = input("run").checked && duration > 0,
      now = performance.now();
    if (isPlaying) {
      input("share").valueAsNumber = (input("share").valueAsNumber + (now - (this.#played ?? now)) / 1000 / duration) %
        1;
    }
    this.#played = isPlaying ? now : undefined;
    return isPlaying;
  }

  /** Draws what the controls say. */
  update(): void {
    this.#pose();
    this.#model.traverse((object) => {
      // A skin or a morph target can carry a part out of its bounds.
      object.frustumCulled = false;
      if (object instanceof three.Mesh) object.material.wireframe = radio("style").value === "Wireframe";
    });
    this.#stage.render();
  }

  #clip(): three.AnimationClip | undefined {
    return this.#clips[find<HTMLSelectElement>("clip").selectedIndex];
  }

  #pose(): void {
    const clip = this.#clip();
    if (!clip) return;
    const seconds = input("share").valueAsNumber * clip.duration;
    Object.assign(this.#mixer.stopAllAction().clipAction(clip).setLoop(three.LoopOnce, 1), { clampWhenFinished: true })
      .play();
    this.#mixer.setTime(seconds);
    find("seconds").textContent = `${seconds.toFixed(2)} of ${clip.duration.toFixed(2)} s`;
  }
}
