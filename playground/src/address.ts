// People paste secrets here, and an address goes into the browser's history and onto shared screens. So the case is
// kept with the tab's history entry, where Back and a reload find it, and enters the address only on request.

/** The case of this history entry, as a link's fragment. It is empty on a first visit. */
export const currentCase = (): string => history.state ?? location.hash;

const bareAddress = (): string => location.pathname + location.search;

/** Keeps an edited case, and drops from the address a link that no longer shows it. */
export const keepCase = (fragment: string): void => history.replaceState(fragment, "", bareAddress());

/** Goes on to another case, so that Back restores this one. */
export const goToCase = (fragment: string): void => history.pushState(fragment, "", bareAddress());

/** Puts a case into the address, and gives that link. */
export function linkTo(fragment: string): string {
  history.replaceState(null, "", fragment);
  return location.href;
}
