import { readFileSync } from "node:fs";
import { expect, projectFile, test } from "./site.js";

const proved = (page) => expect(page.locator("#lab-status")).toHaveText("Proved minimal.");

test.beforeEach(async ({ site, page }) => {
  await site.tab("Lab");
  await proved(page);
});

test("a larger t needs fewer motions, and each target is within t", async ({ site, page }) => {
  const tight = await site.figure("Kept per start");
  await site.field("t").fill("1.6");
  await site.button("Generate").click();
  await expect(page.locator("#trip")).toContainText("at most 1.6");
  await proved(page);
  expect(await site.figure("Kept per start")).toBeLessThan(tight);
  expect(await site.figure("Lower bound")).toBe(await site.figure("Kept per start"));
  expect(await site.painted("lab", [0x25, 0x63, 0xeb])).toBeGreaterThan(500);

  for (const choose of [page.locator("#lab-picture"), site.button("Next target")]) {
    const before = await page.locator("#trip").textContent();
    await choose.click();
    await expect(page.locator("#trip")).not.toHaveText(before);
    expect(await site.figure("Ratio")).toBeGreaterThanOrEqual(1);
    expect(await site.figure("Ratio")).toBeLessThanOrEqual(1.6);
  }
});

test("the set plans, also after a reload, and downloads in each format", async ({ site, page }) => {
  const file = async (name) => site.download(site.button(name));
  expect(JSON.parse(await file("Nav2")).lattice_metadata.grid_resolution).toBe(0.2);
  expect(String(await file("SBPL"))).toMatch(/^resolution_m: 0\.2/);
  expect(String(await file("Picture"))).toMatch(/^<svg/);
  expect(String(await file("Spec"))).toContain("[lattice]");
  const set = await file("Control set");

  await site.button("Plan with it").click();
  await expect(site.field("Control set").locator(":checked")).toHaveText("Your own");
  const length = await site.found();
  await page.reload();
  expect(await site.found()).toBe(length);
  await site.tab("Method");
  await site.field("Control set").selectOption("paper");
  expect(await site.found()).not.toBe(length);
  await site.open({ "mine.bin": set });
  expect(await site.found()).toBe(length);
});

test("an opened spec is generated, and a long run can be stopped", async ({ site, page }) => {
  await site.open({ "fine.toml": readFileSync(projectFile("primitives/paper-fine.toml")) });
  await expect(site.field("Spec")).toHaveValue(/t = 1\.2/);
  await site.button("Stop").click();
  await expect(page.locator("#lab-status")).toContainText("Stopped.");
});

test("a shipped set is generated again from its spec", async ({ site, page }) => {
  const shipped = readFileSync(projectFile("primitives/parking.bin"));
  const before = await page.locator("#trip").textContent();
  await site.field("Made from").selectOption("The parking spec");
  await site.button("Generate").click();
  await expect(page.locator("#trip")).not.toHaveText(before);
  expect((await site.download(site.button("Control set"))).equals(shipped)).toBe(true);
});

test("a lattice that is too large is refused with its remedy", async ({ site, page }) => {
  await page.getByText("As a spec file").click();
  const spec = await site.field("Spec").inputValue();
  await site.field("Spec").fill(spec.replace(/window = .*/, "window = [900, 900]"));
  await site.button("Generate").click();
  await expect(site.status).toContainText("too large to finish");
});
