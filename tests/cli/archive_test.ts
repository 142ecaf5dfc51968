import { assert } from "../assert.ts";
import { inShell } from "./shell.ts";

const TREE = `
mkdir -p run/empty run/closed; cp $ELBOW run/elbow.vtk; echo 'ünï' >'run/a b é'; : >run/closed/nothing
ln -s elbow.vtk run/latest; ln -s /nowhere run/broken; ln 'run/a b é' run/twin
chmod 751 run/elbow.vtk; find run -exec touch -h -d '2001-02-03 04:05:06.789' {} +; chmod 550 run/closed`;
const LIST = "find run -printf '%p %y %m %n %T@ %l\\n' | sed -E 's/(\\.[0-9]{3})[0-9]+/\\1/' | sort";

function succeeds({ code, stdout, stderr }) {
  assert.equal(code, 0, stdout + stderr);
  return stdout;
}

function fails({ code, stderr }, pattern) {
  assert.equal(code, 1, stderr);
  assert.match(stderr, pattern);
}

Deno.test("a folder comes back with its bytes, names, times, permissions, empty folders and links", () =>
  inShell((sh) => {
    succeeds(sh(`${TREE}; meshpack pack run/ -o run.mpk && meshpack unpack run.mpk -C out`));
    succeeds(sh("diff -r --no-dereference run out/run"));
    assert.equal(succeeds(sh(`cd out; ${LIST}`)), succeeds(sh(LIST)));

    const listing = succeeds(sh("meshpack info run.mpk"));
    assert.match(listing, /751 +2001-02-03 \S+ +[\d,]+ +[\d,]+ +mesh +run\/elbow.vtk/);
    assert.match(listing, /link +run\/latest -> elbow.vtk/);

    fails(sh("echo mine >out/run/elbow.vtk; meshpack unpack run.mpk -C out"), /--force/);
    assert.equal(succeeds(sh("cat out/run/elbow.vtk")), "mine\n");
    succeeds(sh("meshpack unpack run.mpk run/elbow.vtk -C out --force && cmp run/elbow.vtk out/run/elbow.vtk"));
    succeeds(sh("meshpack convert run.mpk a.vtu --member run/latest && meshpack verify a.vtu $ELBOW"));

    assert.match(succeeds(sh("meshpack verify run.mpk $PWD/run")), /holds all of .* unchanged: 4 files/);
    const changed = sh("echo >>run/elbow.vtk; : >run/new; meshpack verify run.mpk run");
    fails(changed, /run\/elbow.vtk: it differs[^]*run\/new: not in the archive/);
    fails(sh("meshpack pack run -o run.mpk --append"), /has another "run\/elbow.vtk"/);
    succeeds(sh("meshpack pack run -o run.mpk --append --force && meshpack verify run.mpk run; chmod -R u+w ."));
  }));

Deno.test("a damaged archive is refused, and --salvage gives what is whole, names the rest and exits with 1", () =>
  inShell((sh) => {
    succeeds(sh("cp $ELBOW a.vtk; echo notes >b; meshpack pack a.vtk b -o a.mpk"));
    assert.match(sh("meshpack pack . -o b --force").stderr, /b is one of the files to pack/);
    succeeds(sh("dd if=/dev/zero of=a.mpk bs=1 seek=200 count=50 conv=notrunc"));
    fails(sh("meshpack verify a.mpk a.vtk b"), /a\.vtk: .*damaged[^]*keep the originals/);
    fails(sh("meshpack unpack a.mpk -C out --salvage"), /lost: a\.vtk/);
    assert.equal(succeeds(sh("ls -A out; cat out/b")), "b\nnotes\n");
  }));

Deno.test("what an archive cannot give back is an error, and no file is taken for another", () =>
  inShell((sh) => {
    succeeds(sh(`mkdir a b; echo 1 >"$(printf 'a/f\\377')"; echo 2 >a/f\ufffd; ln -s "$(printf '\\377')" b/link`));
    fails(sh("meshpack pack a -o x.mpk"), /a\/f\ufffd: the name is not UTF-8/);
    fails(sh("meshpack pack b -o x.mpk"), /b\/link: .* not UTF-8/);
    succeeds(sh("mkdir -p far/sub sub; echo far >far/sub/f; echo near >sub/f; ln -s far/sub door"));
    fails(sh("meshpack pack door/../sub -o x.mpk"), /".." follows the link door/);
    fails(sh("meshpack pack door door/ -o x.mpk"), /same name/);
    fails(sh("meshpack pack door -o link.mpk && meshpack verify link.mpk door/"), /door\/f: not in the archive/);
    assert.match(succeeds(sh("meshpack pack door/ -o x.mpk && meshpack verify x.mpk door/.")), /unchanged: 1 file/);
  }));

Deno.test("verify finds a folder that was packed as '.', and warns if the archive lies in it", () =>
  inShell((sh) => {
    succeeds(sh("mkdir -p run/run; echo 1 >run/a; echo 2 >run/run/b; cd run; meshpack pack . -o x.mpk"));
    succeeds(sh("cd run; meshpack verify x.mpk ."));
    const result = sh("meshpack verify run/x.mpk run");
    assert.match(succeeds(result), /2 files/);
    assert.match(result.stderr, /run\/x.mpk itself lies in run/);
  }));
