/** The profiles that Spring makes active: those included, then `named` or `spring.profiles.active`, each with its group. */
export function springProfiles(get: (name: string) => unknown, named?: readonly string[]): string[] {
  /** A property that is a list, or names separated by commas. */
  function list(key: string): string[] {
    const whole = get(key);
    const items = whole === undefined ? [] : [whole];
    for (let index = 0; whole === undefined; index++) {
      const item = get(`${key}.${index}`) ?? get(`${key}[${index}]`);
      if (item === undefined) break;
      items.push(item);
    }
    return items.flatMap((item) => String(item).split(",")).flatMap((name) => name.trim() || []);
  }

  const active = [...list("spring.profiles.include"), ...(named ?? list("spring.profiles.active"))];
  const defaults = active.length ? [] : list("spring.profiles.default");
  const waiting = (active.length ? active : defaults.length ? defaults : ["default"]).reverse();
  const profiles = new Set<string>();
  for (let profile = waiting.pop(); profile !== undefined; profile = waiting.pop()) {
    if (profiles.has(profile)) continue;
    profiles.add(profile);
    for (const member of list(`spring.profiles.group.${profile}`).reverse()) waiting.push(member);
  }
  return [...profiles];
}
