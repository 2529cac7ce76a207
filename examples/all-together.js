import { PropertyHelper } from "@propertyhelper/core";
import { antPreset } from "@propertyhelper/preset-ant";
import upperEvaluator from "./evaluator.js";
import mapStore from "./store.js";
import hashExpander from "./syntax.js";

const values = new Map();
const helper = new PropertyHelper({
  delegates: [antPreset(), upperEvaluator(), hashExpander(), mapStore({ values })],
});
helper.setNewProperty("shared.user", "ada");

console.log(helper.expand("##1 is #shared.user, or ${upper:shared.user}."), [...values.keys()]);
