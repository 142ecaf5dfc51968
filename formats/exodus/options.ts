import { type Choice, choice } from "../shared/options.ts";

/** The default is what the Exodus library writes by default. */
export const NETCDF: Choice = choice("netcdf", "the layout of an Exodus file", [
  "64-bit",
  "classic",
  "cdf5",
  "netcdf4",
]);
