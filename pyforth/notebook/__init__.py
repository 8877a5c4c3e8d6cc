"""The Jupyter kernel, and `%%forth` for IPython. docs/notebooks.md describes them."""
