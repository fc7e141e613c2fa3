import { expect, test, yard } from "./site.js";

test("the scrubber, the car and the three plots share one cursor", async ({ site, page }) => {
  await site.openScene(yard());
  await site.settled();
  const cursors = () =>
    page.locator(".playhead").evaluateAll((all) => all.map((it) => parseFloat(it.style.left)));
  const standing = await site.painted("top");
  expect(await cursors()).toEqual([0, 0, 0]);

  await page.locator("#plot-curvature .u-over").click();
  await expect(page.locator("#plot-speed strong")).toHaveText("2.50");
  for (const cursor of await cursors()) expect(Math.abs(cursor - 50)).toBeLessThan(1);
  expect(await site.painted("top")).toBeGreaterThan(1.2 * standing);

  await site.field("Time along the path").press("End");
  await expect(page.locator("#plot-speed strong")).toHaveText("0.00");
  for (const cursor of await cursors()) expect(cursor).toBeCloseTo(100, 3);
});

test("play drives to the goal and stops there", async ({ site, page }) => {
  await site.openScene(yard());
  await site.settled();
  await site.field("Playback speed").selectOption("8×");
  await site.button("Play").click();
  await expect(page.locator("#clock")).toHaveText(/^([1-9][\d.]+) \/ \1 s$/);
  await expect(site.button("Play")).toBeVisible();
});

test.describe("unless motion is to be reduced", () => {
  test.use({ reducedMotion: "no-preference" });

  test("the car parks by itself", async ({ site }) => {
    await expect.poll(() => site.number("Time along the path")).toBeGreaterThan(1);
  });
});
