// Drives the built app in Chromium, served on loopback with and without cross-origin isolation.
import { existsSync, readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";
import { preview } from "vite";
import { afterAll, expect, test } from "vitest";

const names = ["chromium", "chromium-browser", "google-chrome"];
const onPath = names.flatMap((name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name)));
const executablePath = process.env.TRAPEZIA_BROWSER ?? onPath.find(existsSync);
if (!executablePath) {
  const message =
    "No Chromium was found on the PATH or in TRAPEZIA_BROWSER, so the browser tests are left out.";
  if (process.env.TRAPEZIA_REQUIRE_BROWSER) throw new Error(message);
  console.warn(message);
}
const inBrowser = test.runIf(executablePath);

const root = fileURLToPath(new URL("..", import.meta.url));
const serve = (configFile) =>
  preview({ root, configFile, logLevel: "silent", preview: { host: "127.0.0.1", port: 0 } });
const [isolated, plain] = [await serve(undefined), await serve(false)];
const browser =
  executablePath && (await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] }));
afterAll(() => Promise.all([browser?.close(), isolated.close(), plain.close()]));

async function open(fragment, server = isolated) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 900 }, reducedMotion: "reduce" });
  page.setDefaultTimeout(90_000);
  const crashes = [];
  page.on("pageerror", (error) => crashes.push(error));
  await page.goto(`${server.resolvedUrls.local[0]}#${fragment}`);
  const state = async () =>
    (await page.waitForSelector("section:not([data-state=running])")).getAttribute("data-state");
  const number = async (index = 0) => {
    expect([
      await state(),
      ...(await page.locator(".error").allTextContents()).filter(Boolean),
      ...crashes,
    ]).toEqual(["done"]);
    return Number(await page.locator("dd").nth(index).textContent());
  };
  /** Every view ends by showing that it fits a phone. */
  const close = async () => {
    await page.setViewportSize({ width: 360, height: 740 });
    await expect
      .poll(() => page.evaluate(() => document.documentElement.scrollWidth), { timeout: 30_000 })
      .toBe(360);
    await page.close();
  };
  return { page, state, number, close };
}

inBrowser("integrate: a formula, an error beside its field, and the settings in the URL", async () => {
  const { page, close, number, state } = await open("integrate");
  expect(await number()).toBeCloseTo(
    Math.atan(3) + (1 + Math.exp(-3) * (6 * Math.sin(18) - Math.cos(18))) / 37,
    11,
  );
  await page.getByLabel("f(x)").fill("sinn(x)");
  expect(await state()).toBe("failed");
  expect(await page.textContent("#formula-error")).toContain("sinn");
  await page.getByLabel("f(x)").fill("x^2 + 1");
  expect(await number()).toBeCloseTo(12, 12);
  await page.reload();
  expect(await number()).toBeCloseTo(12, 12);
  await close();
});

inBrowser(
  "integrate: a dropped file's name and headers stay text, on the page and in the export",
  async () => {
    const { page, close, number } = await open("integrate");
    const text = [
      "t;=<img src=x>",
      ...Array.from({ length: 41 }, (_, j) => `${j / 10};${(j / 10) ** 3}`.replaceAll(".", ",")),
    ].join("\n");
    await page.evaluate((contents) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([contents], "<img src=y>.csv"));
      document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
    }, text);
    await page.getByText("Using <img src=y>.csv").waitFor();
    expect(await number()).toBeCloseTo(64, 11);
    expect(await page.locator("img").count()).toBe(0);
    const [download] = await Promise.all([
      page.waitForEvent("download"),
      page.getByText("Export data").click(),
    ]);
    const lines = readFileSync(await download.path(), "utf8")
      .trim()
      .split(/\r?\n/);
    expect(lines[0]).toMatch(/^t,"?'=<img src=x>"?,integral$/);
    expect(Number(lines[41].split(",")[2])).toBeCloseTo(64, 11);
    await close();
  },
);

inBrowser("differentiate and filter", async () => {
  const { page, close, number } = await open("signal?formula=sin(x)&count=401");
  expect(await number()).toBeCloseTo(Math.cos(5), 10);
  await page.getByLabel("Operation").selectOption("lowPass");
  await page.locator("#cutoff").fill("0.025");
  await page.locator("#to").fill("100");
  await page.locator("#count").fill("4001");
  // The wave is at the cutoff, where the gain is a half.
  expect(await number()).toBeCloseTo(Math.sin(50) / 2, 6);
  await close();
});

inBrowser.each([true, false])(
  "scatter, with isolation %s: a weak Gaussian has Born's cross-section",
  async (isolation) => {
    const { page, close, number } = await open(
      "scatter?formula=1e-6*exp(-40*r^2)&k=5",
      isolation ? isolated : plain,
    );
    // σ = k³/(8π)·∫|V̂|², with V̂ = 1e-6·(π/40)·exp(−k²(1 − cos θ)/80).
    const mean = Array.from(
      { length: 32 },
      (_, j) => Math.exp((-25 / 40) * (1 - Math.cos((j * Math.PI) / 16))) / 32,
    ).reduce((a, b) => a + b);
    expect((await number()) / ((125 / 4) * ((1e-6 * Math.PI) / 40) ** 2 * mean)).toBeCloseTo(1, 4);
    expect(await page.evaluate(() => crossOriginIsolated)).toBe(isolation);
    const threads = Number((await page.getByRole("status").first().textContent()).match(/(\d+) thread/)[1]);
    expect(threads > 1).toBe(isolation && availableParallelism() > 1);
    await close();
  },
);

inBrowser("scatter: a long solve is cancelled, and the next works, on threads", async () => {
  const { page, close, number, state } = await open("scatter?k=400");
  await page.getByText("Computing: ").waitFor();
  await page.getByRole("button", { name: "Cancel" }).click();
  expect(await state()).toBe("cancelled");
  await page.locator("#k").fill("100");
  expect(await number(3)).toBeLessThanOrEqual(1e-9);
  await close();
});

inBrowser("boundaries: a soft disc at a low frequency, and a disc drawn by keyboard", async () => {
  const { page, close, number } = await open("boundaries?x=cos(t)&y=sin(t)&k=1&laplacian=-4&dirichlet=0");
  // |F(0)| = √(2/π)·|Σ Jₙ(1)/Hₙ(1)|, from SciPy.
  expect(await number()).toBeCloseTo(1.375455276668223, 7);
  await page.getByLabel("Problem").selectOption("poisson");
  await page.getByRole("button", { name: "Clear" }).focus();
  for (const key of ["Enter", "Shift+Tab", "ArrowRight", "Space"]) await page.keyboard.press(key);
  // u = R² − r² in a disc with R² = 1/45.
  expect(await number()).toBeCloseTo(1 / 45, 5);
  expect(await number(1)).toBeCloseTo(Math.PI / 45, 6);
  await close();
});

inBrowser("sphere: the integral, and a grid that turns", async () => {
  const { page, close, number } = await open("sphere");
  expect(await number()).toBeCloseTo((4 * Math.PI * Math.sinh(Math.sqrt(5))) / Math.sqrt(5), 7);
  const before = await page.evaluate(() => document.querySelector(".globe canvas").toDataURL());
  await page.getByRole("button", { name: "Turn" }).click();
  await page.waitForFunction(
    (picture) => document.querySelector(".globe canvas").toDataURL() !== picture,
    before,
  );
  await close();
});
