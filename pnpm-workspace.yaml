packages:
  - packages/*
  - bench
  - editors/vscode
  - examples
  - playground

# .npmrc silences npm's banner, and pnpm reads that file too.
loglevel: info

# esbuild's binary arrives as an optional dependency, so its install script has nothing to do.
ignoredBuiltDependencies:
  - esbuild
