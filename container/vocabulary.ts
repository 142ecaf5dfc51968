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
