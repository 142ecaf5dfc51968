/** Waits for a module that uses HDF5, and for the library. esbuild takes no `await` at the top of a module. */
export async function withHdf5<Module>(module: Promise<Module>): Promise<Module> {
  return (await Promise.all([module, import("./library.ts").then(({ started }) => started)]))[0];
}
