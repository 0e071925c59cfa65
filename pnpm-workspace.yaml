packages:
  - shared
  - worker
  - device

# Their binaries ship inside the packages; the XS engine is compiled on first use instead.
ignoredBuiltDependencies:
  - "@agoric/xsnap"
  - "@serialport/bindings-cpp"
  - esbuild
  - workerd
