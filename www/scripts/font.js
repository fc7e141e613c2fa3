/** Cuts the typeface down to the letters, weights and features that the page uses: under half. */

import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import subsetFont from "subset-font";

const source = "@fontsource-variable/inter/files/inter-latin-wght-normal.woff2";
const latin1 = String.fromCodePoint(...Array(256).keys());
const font = await subsetFont(
  readFileSync(fileURLToPath(import.meta.resolve(source))),
  `${latin1}–−…“”‘’↑↓`,
  {
    targetFormat: "woff2",
    variationAxes: { wght: { min: 400, max: 650 } },
    keepFeatures: ["kern", "tnum"],
  },
);
mkdirSync(new URL("../font", import.meta.url), { recursive: true });
writeFileSync(new URL("../font/inter.woff2", import.meta.url), font);
