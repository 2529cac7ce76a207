export default {
  name: "vault",
  prefix: "vault:",
  pure: true,
  secret: true,
  evaluate: async (name, helper) => `${await helper.expandAsync("%{card.limit}")}-${name.slice(6)}`,
};
