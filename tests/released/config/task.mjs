export default {
  name: "greet",
  namespace: "urn:example",
  async run({ attributes, children, text }, { helper, echo }) {
    helper.setNewProperty(
      attributes.Property,
      `${text.trim()} ${attributes.files.list()[0].split("/").pop()}, ${children.length}`,
    );
    echo(`set ${attributes.Property}`);
  },
};
