import type { Workspace } from "../workspace/workspace.js";

/** What to say of a name that is unset because it is that of a list or a map. */
export function branchAdvice(name: string, { settings, declared }: Workspace): string | undefined {
  const member = settings.find((it) => it.name.startsWith(name) && /[.[]/.test(it.name.charAt(name.length)));
  if (!member && !declared.some((it) => it.name === name && it.value === undefined)) return undefined;
  const whole = `print it with "get ${name} --json", or let it stand alone in a template under --escape yaml`;
  return `it is a list or a map, so ${member ? `name an item such as "${member.name}", ` : ""}${whole}`;
}
