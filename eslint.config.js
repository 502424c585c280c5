import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";

export default defineConfig(
  { ignores: ["build", "dist", ".cache"] },
  {
    files: ["**/*.ts"],
    extends: [js.configs.recommended, typescript.configs.recommended],
    rules: { "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_" }] },
  },
  {
    // AssemblyScript has true 64-bit integers, whose literals JavaScript would round.
    files: ["**/assembly/**/*.ts"],
    rules: { "no-loss-of-precision": "off" },
  },
);
