import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import axe from "axe-core";
import { expect, projectFile, test, yard } from "./site.js";

const gzipped = (file) => gzipSync(readFileSync(file)).length;
const sum = (numbers) => numbers.reduce((total, it) => total + it, 0);

test("the first view, with its path and plots, fetches under 900 kB gzipped", async ({
  site,
  page,
  context,
  address,
}) => {
  const fetched = new Set();
  context.on("request", (request) =>
    fetched.add(request.url().slice(address.length) || "index.html"),
  );
  await page.reload();
  await site.settled();
  await expect(page.locator("#plot-speed")).toBeVisible();
  await site.openScene(yard());
  await site.found();
  expect([...fetched].join()).toMatch(/worker-/);
  const size = sum([...fetched].map((file) => gzipped(projectFile(`www/dist/${file}`))));
  console.log(`The first view fetches ${Math.round(size / 1e3)} kB gzipped.`);
  expect(size).toBeLessThan(900e3);
});

test("on a phone the picture stays in sight if it is upright, or in the tour", async ({
  site,
  page,
}) => {
  const topWhenScrolled = async (viewport) => {
    await page.setViewportSize(viewport);
    await page.evaluate(() => window.scrollTo(0, 200));
    return (await page.locator(".workspace").boundingBox()).y;
  };
  expect(await topWhenScrolled({ width: 390, height: 844 })).toBe(0);
  expect(await topWhenScrolled({ width: 844, height: 390 })).toBeLessThan(0);
  await site.tab("Tour");
  await expect(page.locator("#tour")).toBeVisible();
  expect(await topWhenScrolled({ width: 844, height: 390 })).toBe(0);
});

const SCREENS = { desktop: { width: 1440, height: 900 }, phone: { width: 390, height: 844 } };

for (const [screen, viewport] of Object.entries(SCREENS)) {
  for (const colorScheme of ["light", "dark"]) {
    test.describe(`${screen}, ${colorScheme}`, () => {
      test.use({ viewport, colorScheme });

      test("each view fits, and axe finds nothing", async ({ site, page }) => {
        await expect(page.locator("#download-path")).toBeInViewport({ ratio: 1 });
        await page.evaluate(axe.source);
        const check = async (view) => {
          const { violations } = await page.evaluate(() => window.axe.run());
          expect(violations.map(({ id, nodes }) => `${view}: ${id}: ${nodes[0].html}`)).toEqual([]);
          expect(await page.evaluate(() => document.body.scrollWidth)).toBe(viewport.width);
        };
        const tabs = {
          Method: ".figures",
          Race: "#race[aria-busy=false]",
          Lab: "#trip",
          Tour: "#tour",
        };
        for (const [tab, ready] of Object.entries(tabs)) {
          await site.tab(tab);
          await expect(page.locator(ready).first()).toBeVisible();
          await check(tab);
        }
        for (const step of [2, 3, 4, 5]) {
          await site.button("Next").click();
          await check(`Step ${step}`);
        }
        await site.tab("Scene");
        await site.field("Own footprint").check();
        for (const [tool, name] of Object.entries({
          h: "Moving",
          i: "Waypoint",
          z: "Zone",
          r: "Route",
        })) {
          await page.locator("#picture").focus();
          await page.keyboard.type(`${tool}\n`);
          await expect(page.getByRole("heading", { name })).toBeVisible();
          await page.locator("details").evaluateAll((all) => all.map((it) => (it.open = true)));
          await check(name);
        }
      });
    });
  }
}
