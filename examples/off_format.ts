// A format plugin: OFF, the polygon format of Geomview.
//
//   meshpack convert shape.off shape.mpk --plugin ./examples/off_format.ts

import { CellBuilder, CellType, createMesh, type Format, Scanner, TextWriter } from "../plugin.ts";

const POLYGONS: number[] = [CellType.triangle, CellType.quad, CellType.polygon];

export const off: Format = {
  name: "off",
  description: "Geomview polygons",
  extensions: [".off"],
  detect: ({ text }) => /^OFF\s/.test(text),

  read(source, context) {
    const scanner = new Scanner(source, { comment: "#" });
    if (!scanner.acceptKeyword("off")) throw scanner.expected("OFF");
    const [pointCount, faceCount] = [scanner.count(), scanner.count(), scanner.count()];
    const points = scanner.numbers("float64", 3 * pointCount, "coordinates"), cells = new CellBuilder();
    for (let face = 0; face < faceCount; face++) {
      const size = scanner.count();
      for (let corner = 0; corner < size; corner++) {
        const point = scanner.count();
        if (point >= pointCount) throw scanner.error(`face ${face} uses point ${point} of ${pointCount}`);
        cells.node(point);
      }
      cells.close(POLYGONS[size - 3] ?? CellType.polygon);
      if (!scanner.atLineEnd()) context.lose("the colours of the faces are not read");
      scanner.nextLine();
    }
    return createMesh({ points, cells: cells.finish() });
  },

  *write({ points, cells: { types, offsets, indices }, fields, sets, title }, context) {
    for (const { name } of [...fields, ...sets]) context.lose(`OFF cannot hold "${name}"`);
    if (title) context.lose("OFF cannot hold the title");
    const faces = [...types.keys()].filter((cell) => POLYGONS.includes(types[cell]));
    if (faces.length < types.length) context.lose(`OFF cannot hold ${types.length - faces.length} of the cells`);

    const out = new TextWriter(context).line("OFF").line(`${points.length / 3} ${faces.length} 0`);
    for (let at = 0; at < points.length; at += 3) {
      if (out.values(points, at, 3).line().full) yield out.take();
    }
    for (const face of faces) {
      const size = offsets[face + 1] - offsets[face];
      if (out.integer(size).text(" ").values(indices, offsets[face], size).line().full) yield out.take();
    }
    yield out.take();
  },
};
