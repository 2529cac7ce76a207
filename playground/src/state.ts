import { CATALOG, type DelegateId } from "./catalog.js";

const FIELDS = {
  template: "Connect to ${url} as {{user:-guest}}.\nThe password is in ${pasword.file}.",
  properties:
    "stage=prod\nhost.prod=db1.example.org\nurl=https://${host.${stage}}/\npassword.file=/run/secrets/db",
  open: "{{",
  close: "}}",
  explain: "url",
};

export type Field = keyof typeof FIELDS;

export const FIELD_NAMES = Object.keys(FIELDS) as Field[];

/** All that the user has typed and chosen. */
export type State = Record<Field, string> & { order: DelegateId[]; enabled: Set<string> };

/** Reads the address's fragment. Whatever it lacks or garbles takes its default. */
export function fromFragment(fragment: string): State {
  const params = new URLSearchParams(fragment.slice(1));
  const all = Object.keys(CATALOG) as DelegateId[];
  const listed = (params.get("order") ?? "").split(",").flatMap((id) => all.filter((it) => it === id));
  const fields = Object.fromEntries(FIELD_NAMES.map((name) => [name, params.get(name) ?? FIELDS[name]]));
  const enabled = new Set(params.get("enabled")?.split(",") ?? all.slice(0, 4));
  return { ...(fields as typeof FIELDS), order: [...new Set([...listed, ...all])], enabled };
}

/** A fragment never reaches the server, so a shared case stays between those who share it. */
export function toFragment(state: State): string {
  return `#${new URLSearchParams({ ...state, order: state.order.join(), enabled: chosen(state).join() })}`;
}

/** The delegates that are switched on, in order. */
export const chosen = ({ order, enabled }: State): DelegateId[] => order.filter((id) => enabled.has(id));
