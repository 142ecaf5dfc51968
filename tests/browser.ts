// Headless Chromium, for the tests that need a real browser.

import { basename, dirname } from "node:path";
import { pathToFileURL } from "node:url";
import { assert } from "./assert.ts";
import { program } from "./outside.ts";

export const chromium = program("chromium") ?? program("chromium-browser");

const FLAGS = ["--disable-background-networking", "--disable-quic", "--enable-unsafe-swiftshader"];

/** Where a served folder appears. The browser is offline, and Playwright answers for it from the disk. */
const ORIGIN = "https://folder.invalid";

/**
 * Runs `body` with a function that opens a file in a tab. An error there, or a request to the network, fails it.
 * Modules and workers do not load from files, so given a set, the function serves the file's folder instead, and adds
 * to the set each file that is fetched.
 */
export async function inBrowser(body, viewport = { width: 900, height: 700 }) {
  const playwright = await import("npm:playwright-core@1.66.1");
  const browser = await playwright.chromium.launch({ executablePath: chromium, args: FLAGS }), faults = [];
  try {
    const page = await browser.newPage({ viewport, offline: true });
    page.setDefaultTimeout(120_000);
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on(
      "request",
      (request) =>
        /^(file|blob|data):/.test(request.url()) || request.url().startsWith(ORIGIN + "/") ||
        faults.push(request.url()),
    );
    const result = await body(async (file, fetched) => {
      await page.context().route(`${ORIGIN}/**`, (route) => {
        const path = dirname(file) + new URL(route.request().url()).pathname;
        fetched.add(path);
        return route.fulfill({ path });
      });
      await page.goto(fetched ? `${ORIGIN}/${basename(file)}` : pathToFileURL(file).href);
      return page;
    });
    assert.deepEqual(faults, []);
    return result;
  } finally {
    await browser.close();
  }
}
