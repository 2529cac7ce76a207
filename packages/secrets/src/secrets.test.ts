import { PropertyError, PropertyHelper } from "@propertyhelper/core";
import { shellExpander } from "@propertyhelper/expander-shell";
import { setAll } from "@propertyhelper/resolve";
import { describe, expect, test } from "vitest";
import { Secrets, SecretTracker } from "./index.js";

describe("names", () => {
  test.each([
    "DB_PASSWORD",
    "app.apiKey",
    "PGPASSWORD",
    "SMTP_PASS",
    "SMTPPASS",
    "DBPWD",
    "PASS",
    "SSHPASS",
    "x-api-key",
    "BASIC_AUTH",
  ])("%s is that of a secret", (name) => expect(new Secrets().has(name)).toBe(true));

  test.each([
    "KEYBOARD",
    "PWD",
    "OLDPWD",
    "MONKEY",
    "BYPASS",
    "COMPASS",
    "AUTH_URL",
    "proxy_pass",
    "fastcgi_cache_key",
  ])("%s is ordinary", (name) => expect(new Secrets().has(name)).toBe(false));

  test.each([
    ...["MAX_TOKENS", "maxOutputTokens", "TOKEN_TTL", "JWT_TOKEN_EXPIRES_IN", "PASSWORD_MIN_LENGTH"],
    ...["TOKENS_PER_MINUTE", "MAX_TOKENS_PER_REQUEST", "rate.tokensPerSecond", "TOKENS_USED"],
    ...["jwt.token-validity-in-seconds", "CACHE_KEY", "REDIS_KEY_PREFIX", "app.sortKey", "JWT_PUBLIC_KEY"],
  ])("%s only speaks of secrets", (name) => expect(new Secrets().has(name)).toBe(false));

  test.each(["RATE_LIMIT_TOKEN", "MAX_PASSWORD", "SECRET_CACHE_KEY", "API_TOKENS", "TOKEN:-timeout"])(
    "%s is a secret all the same",
    (name) => expect(new Secrets().has(name)).toBe(true),
  );

  test.each(["card.pin-code", "CARD_PIN_CODE", "card.pinCode", "CARD_PINCODE", "env.CARD_PIN_CODE"])(
    "a listed name also counts as %s",
    (name) => expect(new Secrets(["card.pin-code"]).has(name)).toBe(true),
  );

  test("a star matches anything, and an exemption beats all else", () => {
    const secrets = new Secrets(["!public.*", "*.pin"]);
    const names = ["a.pin", "spin", "public.pin", "public.key"];
    expect(names.filter((name) => secrets.has(name))).toEqual(["a.pin"]);
  });

  test("a list that is none is a wrong call", () => {
    expect(() => new Secrets("PIN")).toThrow(/must be false or a list of names/);
  });
});

describe("a text", () => {
  test.each([
    ["postgres://shop:hunter2@db/x", "postgres://shop:***@db/x"],
    ["postgres//shop:hunter2@db/x", "postgres//shop:***@db/x"],
    ["https://abcdefghij0123456789@git.example/x", "https://***@git.example/x"],
    ["shop:hunter2@tcp(db)/x", "shop:***@tcp(db)/x"],
    ["jdbc:oracle:thin:shop/hunter2@db", "jdbc:oracle:thin:shop/***@db"],
    ["Uid=a;PWD=hunter2;Db=x", "Uid=a;PWD=***;Db=x"],
    ["Server=h;Password=hunter 2;Db=x", "Server=h;Password=***;Db=x"],
    ["/maps?key=hunter2&zoom=1", "/maps?key=***&zoom=1"],
    ["Authorization=Basic hunter2", "Authorization=***"],
    ["403, headers: Authorization: Bearer hunter2", "403, headers: Authorization: ***"],
    ['curl -H "X-Api-Key: hunter2" h', 'curl -H "X-Api-Key: ***" h'],
    ["${DB_PASSWORD:-hunter2}", "${DB_PASSWORD:-***}"],
  ])("%s is shown as %s", (text, shown) => expect(new Secrets().maskText(text)).toBe(shown));

  test.each([
    "http://h:8080/@me",
    "http://h:8080 me@example.org",
    "ssh://git@h/x",
    "X-Request-Id: 7",
    "The password: is wrong.",
  ])("%s stays", (text) => expect(new Secrets().maskText(text)).toBe(text));

  test.each([
    ["define('DB_PASSWORD', 'ab${cd}');", "***"],
    ["CREATE USER u WITH PASSWORD 'ab${cd}';", "***"],
    ['<property name="db.password" value="ab${cd}"/>', "***"],
    ["password: two words${cd}", "***"],
    ["url: pg://u:ab${cd}@h", "***"],
    ["value: Xk9$cd", "***"],
    ["proxy_pass http://$cd;", "$cd"],
    ["a: ${TOKEN} $cd", "$cd"],
    ['password: "${cd}"', "${cd}"],
    ["password: ${cd:-hunter2}", "${cd:-***}"],
  ])("in the line %s, the placeholder is shown as %s", (text, shown) => {
    const { 0: reference, index: offset } = /\$\{cd.*?\}|\$cd/.exec(text);
    expect(new Secrets().maskDetails({ reason: "", reference, offset }, { text }).reference).toBe(shown);
  });

  test.each([
    ["a b/c-d-e", "It refuses a%20b%2Fc-d-e.", "It refuses ***."],
    ["hunter2hunter2", '"hunter2hun"... is not valid JSON', '"***"... is not valid JSON'],
    ["shop", "A workshop is no shop.", "A workshop is no ***."],
    ["1", "Expected >=1", "Expected >=1"],
  ])("with the secret %s, %s is shown as %s", (value, text, shown) => {
    expect(new Secrets().learn([{ name: "API_TOKEN", value }]).maskText(text)).toBe(shown);
  });
});

describe("under any name", () => {
  // Joined here, so that no scanner takes this file for a leak.
  const random = "c4nary9zC4NARY7Zc4nary9zC4NARY7Z";

  test.each([
    `-----BEGIN RSA PRIVATE KEY-----\n${random}\n-----END RSA PRIVATE KEY-----`,
    `-----BEGIN PGP PRIVATE KEY BLOCK-----\\n${random}\\n-----END PGP PRIVATE KEY BLOCK-----`,
    `eyJhbGciOiJIUzI1NiJ9.eyJhIjoxfQ.${random}`,
    ...["$2b$10$", "$$2y$$05$$", "\\$2a\\$12\\$", "$6$salt$", "$apr1$salt$", "{SSHA}"].map(
      (it) => it + random,
    ),
    `$argon2id$v=19$m=65536,t=3,p=4$c2FsdA$${random}`,
    `pbkdf2_sha256$600000$salt$${random}`,
    ...["ghp_", "glpat-", "xoxb-1-2-", "sk_live_", "sk-proj-", "sk-", "npm_", "AIza"].map(
      (it) => it + random,
    ),
    `AKIA${"C4NARY7Z".repeat(2)}`,
  ])("%s is masked", (secret) => expect(new Secrets().maskText(`a:${secret} b`)).toBe("a:*** b"));

  test.each([
    ["https://h/a?sv=1&sig=c4n%2Bary&se=2", "https://h/a?sv=1&sig=***&se=2"],
    ["https://h/a?X-Amz-Signature=c4nary", "https://h/a?X-Amz-Signature=***"],
    ["https://hooks.slack.com/services/T1/B2/c4nary", "https://hooks.slack.com/services/T1/B2/***"],
    ["a -----BEGIN PRIVATE KEY-----\nc4nary", "a ***"],
  ])("%s is shown as %s", (text, shown) => expect(new Secrets().maskText(text)).toBe(shown));

  test.each([
    `-----BEGIN CERTIFICATE-----\n${random}\n-----END CERTIFICATE-----`,
    "npm_config_registry_of_the_company",
    "sk-learn-model-of-the-year-2024",
    `task-${random}`,
    "rewrite ^/(a)(b) /$1$2",
    "/$1$is_args$query_string",
    "https://h/?design=flat",
  ])("%s stays", (text) => expect(new Secrets().maskText(text)).toBe(text));
});

test.each([
  ["REPORT_KEY", [], "prod", "in prod"],
  ["REPORT_KEY", [], "c4nary", "in ***"],
  ["REPORT_KEY", ["REPORT_KEY"], "prod", "in ***"],
  ["API_KEY", [], "prod", "in ***"],
])("with %s and the list %j, the value %s shows elsewhere as %s", (name, list, value, shown) => {
  expect(new Secrets(list).learn([{ name, value }]).maskText(`in ${value}`)).toBe(shown);
});

test("a text with very many secrets gets one mask", () => {
  const quoted = (count) => new Secrets().maskWritten(`at ${"${TOKEN:-x}".repeat(count)}`, "a");
  expect(quoted(256)).toBe(`at ${"${TOKEN:-***}".repeat(256)}`);
  expect(quoted(257)).toBe("at ${TOKEN:-***");
});

test("a cause is copied only if it holds a secret", () => {
  const secrets = new Secrets().learn([{ name: "API_TOKEN", value: "hunter2" }]);
  const masked = (cause) => secrets.maskError(new PropertyError("DELEGATE", "It failed.", { cause })).cause;
  const [plain, telling] = [new TypeError("no luck"), new TypeError("403 for hunter2")];
  expect(masked(plain)).toBe(plain);
  expect(masked(telling)).toBeInstanceOf(TypeError);
  expect([masked(telling).message, telling.message]).toEqual(["403 for ***", "403 for hunter2"]);
});

test.each([
  [{ DB_PASSWORD: "postgres", it: "postgres://u:${DB_PASSWORD}@h" }, "postgres://u:***@h"],
  [{ API_TOKEN: "hunter2", a: "<${API_TOKEN}>", it: "${a}-${no}" }, "<***>-${no}"],
  [{ it: "a ${DB_PASSWORD:-hunter2$no} b" }, "a *** b"],
  [{ host: "h", it: "${DB_PASSWORD} ${host}" }, "${DB_PASSWORD} h"],
  [{ it: "hunter2", DB_PASSWORD: "${it}" }, "***"],
  [{ it: "prod", REPORT_KEY: "${it}" }, "prod"],
  [{ it: "eu-west-1", CACHE_KEY: "${it}" }, "eu-west-1"],
  [{ abc: "", it: "$$2b$$10$abc.c4nary9zc4nary9z" }, "***"],
])("of %j, only the secret part is masked", (values, shown) => {
  const helper = new PropertyHelper({ delegates: shellExpander(), onUnset: "keep" });
  const tracker = new SecretTracker().watch(helper);
  setAll(
    helper,
    Object.entries(values).map(([name, value]) => ({ name, value })),
  );
  expect(tracker.maskValue("it", helper.getProperty("it"))).toBe(shown);
});
