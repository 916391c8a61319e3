site_name: distlattice
site_description: Lists, counts, samples and draws tilings, perfect matchings and order ideals, exactly.
strict: true
use_directory_urls: false # so that the pages also open from the disk
validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn
hooks: [scripts/manual_hooks.py]
watch: [README.md, benchmarks, examples]
extra_css: [style.css]

theme:
  name: material
  font: false # the site loads nothing from elsewhere
  palette: { primary: custom }
  icon: { logo: material/cube-outline }
  features: [content.code.copy, navigation.footer, navigation.tabs, search.highlight]

markdown_extensions:
  - pymdownx.highlight
  - pymdownx.superfences
  - toc:
      permalink: true
      # The anchors are those that a repository's viewer gives to the plain files.
      slugify: !!python/object/apply:pymdownx.slugs.slugify { kwds: { case: lower } }

not_in_nav: |
  /examples/
  /CITATION.md
  /LICENSE.md

nav:
  - Home: README.md
  - Tutorials:
      - tutorials/README.md
      - tutorials/dominoes.md
      - tutorials/lozenges.md
      - tutorials/random.md
      - tutorials/conditions.md
      - tutorials/orders.md
      - tutorials/structure.md
      - tutorials/molecules.md
      - tutorials/constraints.md
      - tutorials/stable-and-cuts.md
  - Recipes:
      - recipes/README.md
      - recipes/p-partitions.md
      - recipes/homomesy.md
      - recipes/promotion.md
      - recipes/best-closure.md
      - recipes/small-posets.md
      - recipes/correlations.md
      - recipes/spanning-trees.md
      - recipes/three-colourings.md
      - recipes/surface.md
      - recipes/fries-number.md
      - recipes/median-stable-matching.md
      - recipes/gallery.md
      - recipes/clusters.md
  - Reference:
      - reference/README.md
      - reference/glossary.md
      - reference/api.md
      - reference/python.md
      - reference/command-line.md
      - reference/formats.md
      - reference/sampling.md
      - reference/estimates.md
      - reference/plane-graphs.md
      - reference/mathematics.md
      - reference/limits.md
      - reference/performance.md
      - reference/compatibility.md
      - CHANGELOG.md
      - reference/sources.md
  - Contributing:
      - contributing/README.md
      - contributing/architecture.md
      - contributing/extending.md
      - contributing/methods.md
      - contributing/costs.md
      - benchmarks/README.md
      - benchmarks/results.md
      - benchmarks/sweep.md
