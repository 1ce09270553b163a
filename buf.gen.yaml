version: v2
plugins:
  - local: protoc-gen-ts_proto
    out: packages/contracts/src/generated
    strategy: all
    opt:
      - onlyTypes=true
      - outputServices=false
      - useOptionals=messages
      - stringEnums=true
      - enumsAsLiterals=true
      - unrecognizedEnum=false
      - exportCommonSymbols=false
      - annotateFilesWithVersion=false
      - importSuffix=.ts
