import js from "@eslint/js";

export default [
  { ignores: ["venv/"] },
  js.configs.recommended,
  // The type checker knows which names each platform defines.
  { rules: { "no-undef": "off", eqeqeq: "error", "prefer-const": "error" } },
];
