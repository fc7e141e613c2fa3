import { defineConfig } from "@playwright/test";
import { launchOptions } from "./scripts/browser.js";

export default defineConfig({
  testDir: "tests",
  forbidOnly: true,
  workers: 1,
  // Generous, because nothing here measures speed.
  timeout: 240_000,
  expect: { timeout: 60_000 },
  reporter: "list",
  use: {
    launchOptions,
    actionTimeout: 60_000,
    viewport: { width: 1440, height: 900 },
    // Without it the car sets off by itself, and no picture stands still.
    reducedMotion: "reduce",
  },
});
