export default { name: "vault", prefix: "vault.", evaluate: async (name) => name.slice(6).toUpperCase() };
