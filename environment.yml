# The conda way in:  conda env create && conda activate dronelib && dronelib reproduce
# Conda supplies Python; the libraries come from the same lock file that ./run uses.
name: dronelib
channels:
  - conda-forge
dependencies:
  - python=3.12
  - pip
  - pip:
      - --requirement requirements.lock
      - --editable .
