packages:
  - packages/*
  - apps/*
  - tools
ignoredBuiltDependencies:
  - esbuild
  - koffi
