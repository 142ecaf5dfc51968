// The script of a page that loads a file with either loader, and draws it. The test that bundles it supplies the imports.

export function start(three, GLTFLoader, MeshpackLoader) {
  const SIZE = 128, renderer = new three.WebGLRenderer();
  renderer.setSize(SIZE, SIZE);
  const loaders = {
    gltf: () => new GLTFLoader(),
    meshpack: () => new MeshpackLoader(),
    worker: (script = "worker.js") => new MeshpackLoader().setWorker(new Worker(script, { type: "module" })),
  };

  /** What a program would find in the scene. */
  function outlineOf({ scene, animations }) {
    const lines = animations.map(({ name, duration, tracks }) => [name, duration, tracks.length]);
    scene.traverse(({ type, name, userData, material, geometry }) => {
      const attributes = Object.entries(geometry?.attributes ?? {}).map(([name, { count }]) => [name, count]);
      lines.push([
        type,
        name,
        userData,
        material?.type,
        material?.name,
        material?.map?.name,
        attributes.sort(),
        geometry?.boundingBox,
      ]);
    });
    return JSON.parse(JSON.stringify(lines));
  }

  /** The outline, and the pixels at two moments of the first animation. */
  globalThis.show = async (url, loader, ...rest) => {
    const gltf = await loaders[loader](...rest).loadAsync(url), outline = outlineOf(gltf), [clip] = gltf.animations;
    const scene = new three.Scene().add(gltf.scene, new three.HemisphereLight(), new three.DirectionalLight());
    scene.children[2].position.set(1, 2, 3);
    scene.updateMatrixWorld();
    const { center, radius } = new three.Box3().setFromObject(gltf.scene, true).getBoundingSphere(new three.Sphere());
    const camera = new three.PerspectiveCamera(40, 1, radius / 10, radius * 10),
      mixer = new three.AnimationMixer(gltf.scene);
    camera.position.set(1, 0.8, 2.4).multiplyScalar(radius).add(center);
    camera.lookAt(center);
    scene.background = new three.Color(0x0000ff);
    if (clip) mixer.clipAction(clip).play();
    const pictures = [0.2, 0.7].map((share) => {
      const context = renderer.getContext(), pixels = new Uint32Array(SIZE * SIZE);
      mixer.setTime(share * (clip?.duration ?? 0));
      renderer.render(scene, camera);
      context.readPixels(0, 0, SIZE, SIZE, context.RGBA, context.UNSIGNED_BYTE, new Uint8Array(pixels.buffer));
      return pixels.join();
    });
    return { outline, pictures };
  };
}
