site_name: tunnel
site_description: Design wind-tunnel circuits and select their fans
strict: true
use_directory_urls: false
hooks: [tests/manual/site_hooks.py]
extra_css: [site.css]

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

theme:
  name: material
  font: false # so that the site asks nothing of any other host
  icon: { logo: material/fan }
  features: [content.code.copy, navigation.footer, navigation.sections, search.highlight]

markdown_extensions:
  - tables
  - pymdownx.superfences
  - pymdownx.arithmatex: { generic: true }
  - toc: { permalink: true, toc_depth: 3 }

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [.]
          options:
            docstring_style: numpy
            docstring_section_style: list
            show_root_heading: true
            show_root_full_path: false
            show_source: false
            show_bases: false
            show_labels: false
            show_attribute_values: false
            separate_signature: true

nav:
  - Home: index.md
  - Tutorial: tutorial.md
  - Guides:
      - guides/design.md
      - guides/upgrade.md
      - guides/purchase.md
      - trust.md
      - glossary.md
  - Further studies:
      - studies/facility.md
      - studies/flow-quality.md
      - studies/noise.md
      - studies/workshop.md
      - studies/workbench.md
      - studies/redesign.md
      - studies/measurements.md
      - studies/equipment.md
      - studies/pipes.md
  - Methods:
      - methods/methods.md
      - methods/correlations.md
      - methods/validation.md
      - methods/limits.md
      - methods/performance.md
  - Reference:
      - reference/design-files.md
      - reference/tables.md
      - reference/commands.md
      - reference/python.md
      - reference/functions.md
      - reference/classes.md
      - reference/results.md
      - reference/release.md
      - reference/architecture.md
