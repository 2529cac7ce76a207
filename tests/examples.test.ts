import { PropertyHelper } from "@propertyhelper/core";
import { nestedExpander } from "@propertyhelper/expander-nested";
import { antPreset } from "@propertyhelper/preset-ant";
import { resolveTree } from "@propertyhelper/resolve";
import { expect, test } from "vitest";
import omegaConfExpander from "../examples/omegaconf.js";
import sql from "../examples/sql.js";
import { thrown } from "./fixtures.js";

test("the example of OmegaConf has relative names, resolvers and aliases", () => {
  const tree = {
    db: { url: "${.host}:${..port}", host: "h", size: "${len:${.users}}", users: [{ id: 1 }, { id: 2 }] },
    port: 80,
    text: "${len:${db.users}} users at ${main.url}",
    main: "${db}",
    wrong: "${len:${none}}",
  };
  const helper = new PropertyHelper({ delegates: [antPreset(), nestedExpander(), omegaConfExpander()] });
  expect(resolveTree(helper, tree)).toMatchObject({
    db: { url: "h:80", size: 2 },
    text: "2 users at h:80",
    wrong: "${len:${none}}",
  });
});

test("the example of SQL keeps its parameters apart", () => {
  const query = sql(`select id::text, ':no' from :"table" where a = :a and b = :b`);
  expect(query({ table: 'x"; drop', a: "'; drop --", b: 2 })).toEqual({
    text: `select id::text, ':no' from "x""; drop" where a = $1 and b = $2`,
    parameters: ["'; drop --", "2"],
  });
  expect(thrown(() => query({ table: "t", a: 1 })).code).toBe("UNSET");
});
