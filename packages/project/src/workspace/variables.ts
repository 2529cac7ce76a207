import type { Variables } from "@propertyhelper/resolve";

/** Runs a config's code with these variables, or with the present ones, and then gives the process its own back. */
export async function withVariables<T>(
  variables: Variables | undefined,
  action: () => Promise<T>,
): Promise<T> {
  const own = { ...process.env };
  if (variables) setVariables(variables);
  try {
    return await action();
  } finally {
    setVariables(own);
  }
}

function setVariables(variables: Variables): void {
  for (const name of Object.keys(process.env)) if (variables[name] === undefined) delete process.env[name];
  for (const [name, value] of Object.entries(variables))
    if (process.env[name] !== value) process.env[name] = value;
}
