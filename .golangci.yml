version: "2"
linters:
  default: standard
  enable:
    - depguard
    - errorlint
    - misspell
    - nilerr
    - revive
    - unconvert
  settings:
    # The table of imports in docs/architecture.md. A name is a prefix unless it
    # ends in $. Other modules are not restricted.
    depguard:
      rules:
        foundations:
          list-mode: lax
          files:
            - "${config-path}/internal/**"
            - "!${config-path}/internal/branch/**"
            - "!$test"
          allow:
            - github.com/bramble-sdp/bramble/internal/
            - github.com/bramble-sdp/bramble/graph$
            - github.com/bramble-sdp/bramble/graph/treedec$
            - github.com/bramble-sdp/bramble/quadratic$
            - github.com/bramble-sdp/bramble/observed$
          deny: &module
            - pkg: github.com/bramble-sdp/bramble
              desc: see the table of imports in docs/architecture.md
        branch:
          list-mode: lax
          files:
            - "${config-path}/internal/branch/**"
            - "!$test"
          allow:
            - github.com/bramble-sdp/bramble/internal/
            - github.com/bramble-sdp/bramble/graph$
            - github.com/bramble-sdp/bramble/graph/treedec$
            - github.com/bramble-sdp/bramble/rounding$
          deny: *module
        branch-is-a-solver:
          list-mode: lax
          files: ["${config-path}/*/**", "!${config-path}/internal/branch/**", "!$test"]
          deny:
            - pkg: github.com/bramble-sdp/bramble/internal/branch
              desc: it is no foundation, and only the root package calls it
        graph:
          list-mode: lax
          files:
            - "${config-path}/graph/**"
            - "${config-path}/observed/**"
            - "${config-path}/quadratic/**"
            - "!${config-path}/graph/graphio/**"
            - "!$test"
          allow:
            - github.com/bramble-sdp/bramble/internal/
            - github.com/bramble-sdp/bramble/graph$
            - github.com/bramble-sdp/bramble/graph/treedec
          deny: *module
        graphio:
          list-mode: lax
          files:
            - "${config-path}/graph/graphio/**"
            - "!$test"
          allow:
            - github.com/bramble-sdp/bramble/internal/
            - github.com/bramble-sdp/bramble/graph
            - github.com/bramble-sdp/bramble/quadratic$
            - github.com/bramble-sdp/bramble/observed$
          deny: *module
        core:
          list-mode: lax
          files:
            - "${config-path}/core/**"
            - "!$test"
          allow:
            - github.com/bramble-sdp/bramble/internal/
            - github.com/bramble-sdp/bramble/graph
            - github.com/bramble-sdp/bramble/observed$
            - github.com/bramble-sdp/bramble/core
          deny: *module
        relax:
          list-mode: lax
          files:
            - "${config-path}/relax/**"
            - "!$test"
          allow:
            - github.com/bramble-sdp/bramble/internal/
            - github.com/bramble-sdp/bramble/graph$
            - github.com/bramble-sdp/bramble/graph/treedec$
            - github.com/bramble-sdp/bramble/observed$
            - github.com/bramble-sdp/bramble/core$
            - github.com/bramble-sdp/bramble/relax
          deny: *module
        rounding:
          list-mode: lax
          files:
            - "${config-path}/rounding/**"
            - "!$test"
          allow:
            - github.com/bramble-sdp/bramble/internal/
            - github.com/bramble-sdp/bramble/graph$
            - github.com/bramble-sdp/bramble/graph/treedec$
            - github.com/bramble-sdp/bramble/rounding
          deny: *module
        certificate:
          list-mode: lax
          files:
            - "${config-path}/certificate/**"
            - "!$test"
          allow:
            - github.com/bramble-sdp/bramble/internal/
            - github.com/bramble-sdp/bramble/graph$
            - github.com/bramble-sdp/bramble/graph/treedec$
            - github.com/bramble-sdp/bramble/quadratic$
            - github.com/bramble-sdp/bramble/observed$
            - github.com/bramble-sdp/bramble/rounding$
            - github.com/bramble-sdp/bramble/certificate
          deny: *module
        plots:
          list-mode: lax
          files:
            - "${config-path}/plots/**"
            - "!$test"
          allow:
            - github.com/bramble-sdp/bramble/internal/
            - github.com/bramble-sdp/bramble/graph$
            - github.com/bramble-sdp/bramble/observed$
            - github.com/bramble-sdp/bramble/plots
          deny: *module
        datasets:
          list-mode: lax
          files:
            - "${config-path}/datasets/**"
            - "!$test"
          allow:
            - github.com/bramble-sdp/bramble/internal/
            - github.com/bramble-sdp/bramble/graph$
            - github.com/bramble-sdp/bramble/graph/treedec$
            - github.com/bramble-sdp/bramble/observed$
            - github.com/bramble-sdp/bramble/datasets
          deny: *module
        library:
          list-mode: lax
          files: ["$all", "!${config-path}/cmd/**"]
          deny:
            - pkg: github.com/bramble-sdp/bramble/cmd
              desc: the library does not depend on a command
        reports-and-experiments:
          list-mode: lax
          files: ["${config-path}/cmd/bramble/internal/**", "!$test"]
          deny:
            - pkg: github.com/bramble-sdp/bramble/relax
              desc: solve through package bramble
    misspell:
      ignore-rules: [centre]
    revive:
      rules:
        - name: exported
        - name: package-comments
        - name: context-as-argument
        - name: error-strings
        - name: indent-error-flow
        - name: unused-parameter
formatters:
  enable:
    - gofmt
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
