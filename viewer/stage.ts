// The three.js scene: a camera that orbits, its lights, and an object for each kind of shape.

import type { Mesh } from "../core/mesh/mesh.ts";
import type { Colouring } from "./colouring.ts";
import { type Frame, geometryOf, rampTexture } from "./paint.ts";
import { MARK_SIZE, type Shapes } from "./sketch.ts";
import * as three from "./three.ts";

export type Style = "Solid" | "Edges" | "Wireframe";

const FIELD_OF_VIEW = 30, FILLED_SHARE = 0.92;

export class Stage {
  readonly #renderer: three.WebGLRenderer;
  readonly #camera = new three.PerspectiveCamera(FIELD_OF_VIEW, 1, 0.01, 100);
  readonly #scene = new three.Scene();
  readonly #model = new three.Group();
  readonly #controls: three.OrbitControls;
  readonly #objects: Record<keyof Shapes | "wires", three.Mesh | three.LineSegments | three.Points>;
  readonly #dotMaterial: three.PointsMaterial;
  readonly #extents: number[];
  readonly #frame: Frame;
  readonly #onRender: (axes: number[][]) => void;

  /** `bounds` has the least and the greatest x, y and z. `onRender` is told where those axes point on the screen. */
  constructor(canvas: HTMLCanvasElement, bounds: number[], onRender: (axes: number[][]) => void) {
    this.#extents = [0, 2, 4].map((at) => bounds[at + 1] - bounds[at]);
    const centre = this.#extents.map((extent, k) => bounds[2 * k] + extent / 2);
    this.#frame = { centre, radius: Math.hypot(...this.#extents) / 2 || 1 };
    this.#onRender = onRender;
    this.#renderer = new three.WebGLRenderer({ canvas, antialias: true, alpha: true });
    this.#renderer.sortObjects = false;

    const coloured = { map: rampTexture(), vertexColors: true };
    // The faces are pushed back a little, so that their edges show.
    const faces = { flatShading: true, side: three.DoubleSide, polygonOffset: true, polygonOffsetFactor: 1 };
    const outline = new three.LineBasicMaterial({
      color: 0x080b10,
      transparent: true,
      opacity: 0.3,
      depthWrite: false,
    });
    this.#dotMaterial = new three.PointsMaterial({ ...coloured, sizeAttenuation: false });
    this.#objects = {
      triangles: new three.Mesh(undefined, new three.MeshPhongMaterial({ ...coloured, ...faces, specular: 0x141414 })),
      edges: new three.LineSegments(undefined, outline),
      wires: new three.LineSegments(undefined, new three.LineBasicMaterial(coloured)),
      lines: new three.LineSegments(undefined, new three.LineBasicMaterial(coloured)),
      dots: new three.Points(new three.BufferGeometry(), this.#dotMaterial),
    };
    for (const object of Object.values(this.#objects)) this.#model.add(Object.assign(object, { frustumCulled: false }));
    this.#scene.add(this.#model, this.#camera, new three.AmbientLight(0xffffff, 1));
    this.#addLight(2, -0.5, 0.7, 1);
    this.#addLight(0.9, 1, -0.2, 0.5);

    this.#controls = new three.OrbitControls(this.#camera, canvas);
    Object.assign(this.#controls, { zoomToCursor: true, maxDistance: 40 });
    this.#controls.addEventListener("change", () => this.render());
    new ResizeObserver(() => this.render()).observe(canvas);
  }

  show(shapes: Shapes, points: Mesh["points"], colouring: Colouring, style: Style): void {
    const none = new Uint32Array(), { triangles, edges, lines, dots } = shapes;
    const faces = style === "Wireframe"
      ? { triangles: none, edges: none, wires: edges }
      : { triangles, edges: style === "Edges" ? edges : none, wires: none };
    for (const [name, marks] of Object.entries({ ...faces, lines, dots })) {
      const object = this.#objects[name as keyof Shapes];
      object.geometry.dispose();
      object.geometry = geometryOf(marks, points, this.#frame, colouring);
    }
    this.#dotMaterial.size = Math.max(2, Math.min(7, 600 / Math.sqrt(dots.length / MARK_SIZE)));
    this.render();
  }

  /** Adds objects that bring their own materials. Those of metal need surroundings to reflect. */
  addScene(model: three.Object3D): void {
    const { centre, radius } = this.#frame, holder = new three.Group().add(model);
    holder.position.fromArray(centre).divideScalar(-radius);
    holder.scale.setScalar(1 / radius);
    this.#model.add(holder);
    this.#renderer.sortObjects = true;
    this.#renderer.toneMapping = three.NeutralToneMapping;
    this.#scene.environment = surroundings();
  }

  /** Looks at the whole mesh with this axis up: from a corner or, if it is flat, straight on. */
  reset(up: "Y" | "Z"): void {
    this.#model.rotation.x = up === "Z" ? -Math.PI / 2 : 0;
    const flat = this.#extents.map((extent) => Number(extent === 0)), direction = new three.Vector3(0.5, 0.4, 1);
    if (flat[0] + flat[1] + flat[2] === 1) direction.fromArray(flat).applyEuler(this.#model.rotation);
    this.#camera.position.copy(direction);
    this.#camera.lookAt(0, 0, 0);
    this.#camera.position.setLength(this.#distanceToFit());
    this.#controls.target.set(0, 0, 0);
    this.#controls.update();
    this.render();
  }

  /** How far back the camera must stand to see all eight corners of the bounds. */
  #distanceToFit(): number {
    const { clientWidth, clientHeight } = this.#renderer.domElement, aspect = clientWidth / clientHeight || 1;
    const toCamera = this.#camera.quaternion.clone().invert().multiply(this.#model.quaternion);
    const slope = FILLED_SHARE * Math.tan(FIELD_OF_VIEW * Math.PI / 360), { radius } = this.#frame;
    const distances = Array.from({ length: 8 }, (_, corner) => {
      const place = this.#extents.map((extent, k) => ((corner >> k & 1) - 0.5) * extent / radius);
      const { x, y, z } = new three.Vector3().fromArray(place).applyQuaternion(toCamera);
      return z + Math.max(Math.abs(x) / aspect, Math.abs(y)) / slope;
    });
    return Math.max(1, ...distances);
  }

  /** A light that turns with the camera. */
  #addLight(intensity: number, x: number, y: number, z: number): void {
    const light = new three.DirectionalLight(0xffffff, intensity);
    light.position.set(x, y, z);
    this.#camera.add(light, light.target);
  }

  render(): void {
    const renderer = this.#renderer, camera = this.#camera, canvas = renderer.domElement;
    const { clientWidth: width, clientHeight: height } = canvas;
    if (
      canvas.width !== Math.floor(width * devicePixelRatio) || canvas.height !== Math.floor(height * devicePixelRatio)
    ) {
      renderer.setDrawingBufferSize(width, height, devicePixelRatio);
    }
    camera.aspect = width / height;
    camera.near = this.#controls.getDistance() / 50;
    camera.updateProjectionMatrix();
    renderer.render(this.#scene, camera);
    const axes = [0, 1, 2].map((k) => new three.Vector3().setComponent(k, 1));
    this.#onRender(axes.map((axis) => axis.transformDirection(this.#objects.lines.modelViewMatrix).toArray()));
  }
}

/** A light sky over a dark floor, a pixel to a side. It is marked as blurred, since blurring takes seconds without a GPU. */
function surroundings(): three.Texture {
  const size = { width: 1, height: 1 };
  const sides = [90, 60, 170, 25, 110, 50].map((grey) => ({
    ...size,
    mipmaps: [{ ...size, data: Uint8Array.of(grey, grey, grey, 255) }],
  }));
  const texture = new three.CompressedCubeTexture(sides, three.RGBAFormat as unknown as three.CompressedPixelFormat);
  return Object.assign(texture, {
    mapping: three.CubeReflectionMapping,
    minFilter: three.LinearFilter,
    isPMREMTexture: true,
    needsUpdate: true,
  });
}
