import { defineConfig } from "vite";

export default defineConfig({
  // Relative addresses let the site live under any prefix.
  base: "./",
  build: { target: "es2022", assetsInlineLimit: 0 },
  worker: { format: "es" },
  server: { host: "127.0.0.1", fs: { allow: [".", "../scenes", "../primitives"] } },
  preview: { host: "127.0.0.1" },
});
