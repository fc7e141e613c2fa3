import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import axe from "axe-core";
import { expect, projectFile, test } from "./site.js";

test("everything but the sets for roads is under 1 MB gzipped", () => {
  const files = readdirSync(projectFile("www/dist"), { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && !/^ro(ad|ute)-.*\.bin$/.test(entry.name))
    .map((entry) => gzipSync(readFileSync(join(entry.parentPath, entry.name))));
  expect(Buffer.concat(files).length).toBeLessThan(1e6);
});

const SCREENS = { desktop: { width: 1440, height: 900 }, phone: { width: 390, height: 844 } };

for (const [screen, viewport] of Object.entries(SCREENS)) {
  for (const colorScheme of ["light", "dark"]) {
    test.describe(`${screen}, ${colorScheme}`, () => {
      test.use({ viewport, colorScheme });

      test("each tab fits, and axe finds nothing serious", async ({ site, page }) => {
        await expect(page.locator("#download-path")).toBeInViewport({ ratio: 1 });
        await page.evaluate(axe.source);
        for (const tab of ["Scene", "Method", "Compare", "Lab"]) {
          await site.tab(tab);
          if (tab === "Lab") await expect(page.locator("#trip")).toBeVisible();
          const { violations } = await page.evaluate(() => window.axe.run());
          const serious = violations.filter(({ impact }) => /serious|critical/.test(impact));
          expect(serious.map(({ id, nodes }) => `${tab}: ${id}: ${nodes[0].html}`)).toEqual([]);
          expect(await page.evaluate(() => document.body.scrollWidth)).toBe(viewport.width);
        }
      });
    });
  }
}
