import { existsSync } from "node:fs";
import { appendToArchive, listFiles, placeFiles, unpack } from "../../mod.ts";
import { assert } from "../assert.ts";
import { inFolder } from "../outside.ts";
import { noise, packed, utf8 } from "./trip.ts";

const member = (name, rest) => {
  return {
    name,
    kind: "file",
    mode: 0o644,
    modified: 0,
    windows: [],
    stream: () => new Blob(["new"]).stream(),
    ...rest,
  };
};

/** Gives `body` a folder to unpack into, and asserts that the file beside it stays as it is, and alone. */
const besideVictim = (body) =>
  inFolder(async (top) => {
    for (const name of ["in", "out"]) Deno.mkdirSync(`${top}/${name}`);
    Deno.writeTextFileSync(`${top}/out/victim`, "old");
    await body(`${top}/in`, `${top}/out`);
    assert.deepEqual([...Deno.readDirSync(`${top}/out`)].map(({ name }) => name), ["victim"]);
    assert.equal(Deno.readTextFileSync(`${top}/out/victim`), "old");
  });

Deno.test("a name that leaves the folder is refused before anything is written", () =>
  besideVictim(async (folder, outside) => {
    for (const name of ["../out/victim", `${outside}/victim`, "a/../../out/victim", ".."]) {
      await assert.rejects(
        placeFiles(folder, [member("first"), member(name)], { overwrite: true }),
        /outside the folder/,
      );
    }
    assert.ok(!existsSync(`${folder}/first`));
  }));

Deno.test("nothing is written through a link, whether the archive has it or the folder", () =>
  besideVictim(async (folder, outside) => {
    const force = { overwrite: true }, link = member("door", { kind: "link", target: outside });
    await assert.rejects(placeFiles(folder, [link, member("door/victim")], force), /through "door"/);
    await placeFiles(folder, [link, member("latch", { kind: "link", target: `${outside}/victim` })]);
    await assert.rejects(placeFiles(folder, [member("door/victim")], force), /through "door"/);
    await assert.rejects(placeFiles(folder, [member("door", { kind: "folder" })], force), /through "door"/);
    await placeFiles(folder, [member("latch"), member("twin", { target: "../out/victim" })], force);
    for (const name of ["latch", "twin"]) assert.equal(Deno.readTextFileSync(`${folder}/${name}`), "new");
  }));

Deno.test("a file does not come back with setuid", () =>
  inFolder(async (folder) => {
    await placeFiles(folder, (await unpack(await packed([{ name: "a", mode: 0o6755, content: utf8("x") }]))).members);
    assert.equal(Deno.statSync(`${folder}/a`).mode & 0o7777, 0o755);
  }));

Deno.test("a file that changes while it is read is an error, even if its size stays", () =>
  inFolder(async (folder) => {
    const path = `${folder}/log`;
    for (const size of [300_000, 300_001]) {
      Deno.writeFileSync(path, noise(300_000));
      Deno.utimeSync(path, 1, 1);
      const onProgress = () => Deno.writeFileSync(path, noise(size, 2));
      await assert.rejects(packed(await listFiles([path]), { maxBytes: 16_000, onProgress }), /changed while/);
    }
  }));

Deno.test("a file that changes is an error, even if its time is put back", () =>
  inFolder(async (folder) => {
    const path = `${folder}/log`, write = (text) => (Deno.writeTextFileSync(path, text), Deno.utimeSync(path, 1, 1));
    write("old");
    const files = await listFiles([path]);
    await new Promise((resolve) => setTimeout(resolve, 1050 - Date.now() % 1000));
    write("new");
    await assert.rejects(packed(files), /changed while/);
  }));

Deno.test("a file with more bytes than its size says is an error", { ignore: Deno.build.os !== "linux" }, async () => {
  await assert.rejects(packed(await listFiles(["/proc/version"])), /more bytes than its size/);
});

Deno.test("names that could not be unpacked are not packed, nor appended", () =>
  inFolder(async (folder) => {
    const inner = { name: "a/b/c", content: utf8("x") }, link = { name: "a", kind: "link", target: "z" };
    await assert.rejects(packed([inner, link]), /"a\/b\/c" would lie in "a", which is a link/);
    await assert.rejects(packed([{ name: "\ud800" }]), /surrogate/);
    for (const [i, [first, second]] of [[inner, { name: "a" }], [link, inner]].entries()) {
      await appendToArchive(`${folder}/${i}.mpk`, [first]);
      await assert.rejects(appendToArchive(`${folder}/${i}.mpk`, [second], { replace: true }), /would lie in "a"/);
    }
    await appendToArchive(`${folder}/1.mpk`, [inner, { name: "a", kind: "folder" }], { replace: true });
  }));
