import { partitionAlphabet } from "../../../codecs/tour/encoder/alphabet.ts";
import { anneal } from "../../../codecs/tour/encoder/annealing.ts";
import { ClusterGraph } from "../../../codecs/tour/encoder/cluster_graph.ts";
import { CLUSTER_SIZE, clusterByMantissa } from "../../../codecs/tour/encoder/clusters.ts";
import { loadColumn } from "../../../codecs/tour/decoder/columns.ts";
import { spanningTreePath } from "../../../codecs/tour/encoder/spanning_tree.ts";
import { TwoLayerCode } from "../../../codecs/tour/decoder/two_layer.ts";
import { RangeCoder } from "../../../codecs/shared/entropy/range_coder.ts";
import { sequence } from "../../../core/arrays/arrays.ts";
import { assert } from "../../assert.ts";
import { seeded, shuffled } from "../../random.ts";

function graphOf(columns) {
  const graph = new ClusterGraph(columns, columns[0].length);
  graph.load(sequence(columns[0].length));
  return graph;
}

/** The paper's objective function F. */
function bitsOf(columns, path) {
  const step = (a, b) => columns.reduce((sum, column) => sum + Math.log2(Math.abs(column[a] - column[b]) || 1), 0);
  return path.reduce((sum, vertex, i) => sum + (i && step(path[i - 1], vertex)), 0);
}

Deno.test("8 clusters are the halves by x, then by y, then by z, of the mantissas alone", () => {
  const random = seeded(1), count = 8 * CLUSTER_SIZE, octants = shuffled(count, random).map((row) => row % 8);
  const points = Float32Array.from({ length: 3 * count }, (_, i) => {
    const mantissa = 1 + ((octants[Math.floor(i / 3)] >> 2 - i % 3 & 1) + 0.99 * random()) / 2;
    return mantissa * [1, -1, 64, -1 / 8][Math.floor(4 * random())];
  });
  const order = clusterByMantissa([0, 1, 2].map((axis) => loadColumn(points, 3, axis)));
  assert.deepEqual(order.map((row) => octants[row]), octants.toSorted());
  assert.deepEqual(order.toSorted(), sequence(count));
});

Deno.test("the spanning tree of points on a line is walked from end to end", () => {
  const places = Uint32Array.of(0, ...shuffled(99, seeded(2)).map((place) => place + 1));
  const path = spanningTreePath(graphOf([Float64Array.from(places, (place) => place * place)]));
  assert.deepEqual(path.map((vertex) => places[vertex]), sequence(100));
});

Deno.test("annealing beats the spanning tree, which beats sorting, as in the paper's table 2", () => {
  const random = seeded(3), column = () => new Float64Array(128).map(() => Math.floor(random() * 2 ** 20));
  const columns = [column().sort(), column(), column(), column(), column()], graph = graphOf(columns);
  const walked = spanningTreePath(graph), [annealed, again] = [walked.slice(), walked.slice()];
  for (const path of [annealed, again]) anneal(graph, path);
  assert.deepEqual(annealed, again);
  assert.deepEqual(annealed.toSorted(), sequence(128));
  assert.ok(bitsOf(columns, annealed) < bitsOf(columns, walked) - 64);
  assert.ok(bitsOf(columns, walked) < bitsOf(columns, sequence(128)) - 64);
});

Deno.test("a common number gets an interval of its own, and an even spread gets very few", () => {
  const random = seeded(4);
  const numbers = new Float64Array(20000).map((_, i) => i % 4 ? 1e6 + Math.floor(random() * 1e6) : 777);
  const { starts, widths } = partitionAlphabet(numbers);
  assert.deepEqual([starts[0], widths[0]], [777, 1]);
  assert.ok(starts.length <= 5 && starts[1] >= 1e6 && starts.at(-1) + widths.at(-1) <= 2e6);
});

Deno.test("the two-layer code comes within 0.05 bits of the entropy of a geometric source, up to 2^53", () => {
  for (const mean of [50, 1e5, 1e14]) {
    const random = seeded(5), draw = () => Math.floor(-mean * Math.log(1 - random() - random() / 2 ** 32));
    const numbers = new Float64Array(30000).map(draw), alphabet = partitionAlphabet(numbers.slice());
    const encoder = new RangeCoder(), writer = new TwoLayerCode(encoder, alphabet, 1);
    for (const number of numbers) writer.code(0, number);
    const bytes = encoder.finish(), reader = new TwoLayerCode(new RangeCoder(bytes), alphabet, 1);
    assert.deepEqual(numbers.map(() => reader.code(0, 0)), numbers);
    assert.ok(8 * bytes.length / numbers.length < Math.log2(Math.E * mean) + 0.05);
    assert.ok(alphabet.starts.length < 64);
  }
});
