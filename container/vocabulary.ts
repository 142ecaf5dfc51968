/** The strings that have a number without being spelled. The list is part of the format version, and never changes. */
export const VOCABULARY: readonly string[] = [
  "points cells fields sets sections meta title time grid kind dimensions name location components type length role",
  "range quantized bits error lattice origin step exceptions indexed componentNames extras attachments data positional",
  "census corners size implied faces count code values bounds",
  "int8 uint8 int16 uint16 int32 uint32 int64 uint64 float32 float64 string point cell corner mesh face",
  "scalar vector tensor normal texcoord color id label material object smoothing boundary",
  "curvilinear rectilinear image vtk dataset polydata gambit gmsh medit obj ply stl gltf",
  "deflate hex-dfcm hex-spectral float-split tour tet-front tri-pairs delta-huffman least-squares index-moves",
  "index-links hex-front surface-border corner-rows face-patches",
].join(" ").split(" ");

/** More such strings, which take two bytes the first time. The list may grow at its end, up to 256. */
export const SECOND_VOCABULARY: readonly string[] = [
  "index-lz delta-ans row-copies check scene under gltf/scene gltf:block gltf:primitive",
  "asset version 2.0 generator copyright extensions extensionsUsed extensionsRequired scenes nodes children matrix",
  "translation rotation scale weights camera cameras perspective yfov znear zfar aspectRatio skin skins joints skeleton",
  "inverseBindMatrices meshes primitives attributes indices mode targets targetNames POSITION NORMAL TANGENT",
  "TEXCOORD_0 TEXCOORD_1 COLOR_0 JOINTS_0 WEIGHTS_0 accessors componentType normalized sparse min max",
  "SCALAR VEC2 VEC3 VEC4 MAT4 animations channels sampler samplers target node path input output interpolation",
  "LINEAR STEP CUBICSPLINE materials pbrMetallicRoughness baseColorFactor baseColorTexture metallicFactor",
  "roughnessFactor metallicRoughnessTexture normalTexture occlusionTexture emissiveTexture emissiveFactor strength",
  "alphaMode alphaCutoff OPAQUE MASK BLEND doubleSided index texCoord offset textures source magFilter minFilter",
  "wrapS wrapT images uri bufferView mimeType image/png image/jpeg KHR_mesh_quantization KHR_texture_transform",
  "EXT_meshopt_compression EXT_mesh_gpu_instancing optimized times other stencil",
].join(" ").split(" ");
