const BASE64 = /^[A-Za-z\d+/]{2,76}$/;

/** A whole line of a key. A hash in hex has letters of one case only. */
const FULL_LINE = /^(?=.*[a-z])(?=.*[A-Z])[A-Za-z\d+/]{64,76}$/;

/** A key's last line, with a sign that no name such as `text/html` or `DEBUG=` has. */
const LAST_LINE = /^(?=.*==$|.*\+|(?=.*[A-Z]).*\/)[A-Za-z\d+/]{2,76}={0,2}$/;

/** Whether a line of a file looks like one from the body of a key. */
const isLineOfKey = (line: string): boolean =>
  line.length < 128 && (FULL_LINE.test(line.trim()) || LAST_LINE.test(line.trim()));

/** Finds the names that a key of several lines has become, as it stood in a file without quotes. */
export class KeyLines {
  readonly names = new Set<string>();
  #isInKey = false;

  /** Takes the next property of a file, and tells whether it is a line of a key. */
  add(name: string, value: unknown): boolean {
    const isBare = (value === "" || value === "=") && BASE64.test(name);
    // A `.env` file skips the lines without "=", so what follows the first line may be the next variable.
    const isNext = this.#isInKey && !/^[A-Z]{4,}$/.test(name);
    const isLine = isBare && (isNext || FULL_LINE.test(name) || isLineOfKey(`${name}=${value}`));
    if (isLine) this.names.add(name);
    this.#isInKey = isLine ? FULL_LINE.test(name) : opensKey(value);
    return isLine;
  }
}

const opensKey = (value: unknown): boolean =>
  typeof value === "string" && /^["']?(-----BEGIN )?[A-Z ]{0,32}PRIVATE KEY[A-Z ]{0,8}-----$/.test(value);
