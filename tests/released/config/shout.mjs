export default () => ({
  name: "shout",
  prefix: "shout:",
  evaluate: (name, helper) => helper.getProperty(name.slice(6))?.toUpperCase(),
});
