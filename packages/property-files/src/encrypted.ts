/** How the values of each tool start, and how a program gets them in the clear. */
const TOOLS: [tool: string, look: RegExp, remedy: string][] = [
  ["SOPS", /^ENC\[AES256_GCM,/, '"sops decrypt" the file first, or use "sops exec-env"'],
  ["dotenvx", /^encrypted:B[A-Za-z\d+/]{3}[A-Za-z\d+/=]*$/, 'start the program through "dotenvx run --"'],
];

/** What to tell of a value that a well-known tool has encrypted. */
export function encryptionCaveat(name: string, value: unknown): string | undefined {
  const [tool, , remedy] = (typeof value === "string" && TOOLS.find(([, look]) => look.test(value))) || [];
  return tool && `The value of ${name} is encrypted by ${tool}, and nothing is decrypted here; ${remedy}.`;
}
