PYTHON ?= python3
VENV ?= .venv
CORES ?= 1
WARRAQ_WORK ?= build/training
export WARRAQ_WORK

BIN := $(VENV)/bin
INSTALL := $(BIN)/python -m pip install --quiet --constraint constraints.txt
TRAINING := -m warraq.models.training
EXPORT := .venv-export/bin/python $(TRAINING).export
# picamera2 builds only where libcap's header is; without it, its tests skip.
TEST_EXTRAS := test$(if $(wildcard /usr/include/sys/capability.h),$(shell echo ,test-camera))
TYPEFACES := alexandria almarai aref-ruqaa baloo-bhaijaan-2 cairo caveat changa courier-prime \
	dancing-script dotgothic16 doto el-messiri grenze-gotisch harmattan ibm-plex-sans-arabic inconsolata \
	indie-flower kalam katibeh lalezar mada manufacturing-consent marhey markazi-text mirza oswald \
	patrick-hand pinyon-script pirata-one playpen-sans-arabic rakkas readex-pro reem-kufi roboto-mono \
	share-tech-mono special-elite tajawal unifrakturcook unifrakturmaguntia vazirmatn vt323

.PHONY: demo test lint accuracy kinds papers benchmark appliance fonts sample finder line-model language-model letter-models

demo: $(VENV)/installed
	$(BIN)/warraq scan --demo

test: $(VENV)/installed-for-tests
	$(BIN)/python -m pytest --numprocesses=auto --maxprocesses=4 --dist=loadfile

# mypy needs to see the three folders under the name `warraq`.
lint: $(VENV)/installed-for-tests
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	mkdir -p build/mypy/warraq
	for folder in core device models; do ln -sfn ../../../$$folder build/mypy/warraq/$$folder; done
	ln -sfn ../../../device/front_door/__init__.py build/mypy/warraq/__init__.py
	cd build/mypy && $(abspath $(BIN))/mypy --config-file ../../pyproject.toml -p warraq

accuracy: $(VENV)/installed-for-tests
	$(BIN)/python -m tests.benchmarks.accuracy --tesseract --record

kinds: $(VENV)/installed-for-tests build/unseen-fonts/package
	$(BIN)/python -m tests.benchmarks.kinds

# Typefaces that no model is trained on.
build/unseen-fonts/package:
	mkdir -p $(@D)
	cd $(@D) && npm pack --silent @expo-google-fonts/fustat@0.4.2 @expo-google-fonts/rubik@0.4.2
	cd $(@D) && for archive in *.tgz; do tar xzf $$archive --wildcards '*_400Regular.ttf'; done

papers: $(VENV)/installed-for-tests
	$(BIN)/python -m tests.benchmarks.papers

# Measured in an environment of its own, which holds only what a user installs.
benchmark: $(VENV)/installed-for-tests
	$(MAKE) VENV=.venv-plain .venv-plain/installed
	$(BIN)/python -m tests.benchmarks.speed .venv-plain/bin/warraq
	$(BIN)/python -m tests.benchmarks.worst_cases .venv-plain/bin/warraq
	$(BIN)/python -m tests.benchmarks.growth
	$(BIN)/python -m tests.benchmarks.service_memory
	$(BIN)/python -m tests.benchmarks.archive_memory .venv-plain/bin/warraq
	$(BIN)/python -m tests.benchmarks.large_pdf
	$(BIN)/python -m tests.benchmarks.large_table
	$(BIN)/python -m tests.benchmarks.handheld
	$(BIN)/python -m tests.benchmarks.kernels

# Needs root, and Debian's debootstrap, qemu-system-x86, dosfstools and mtools.
appliance: $(VENV)/installed-for-tests
	$(BIN)/python -m tests.appliance --kiosk

finder: $(VENV)/installed-for-training .venv-export/installed-for-export fonts
	$(BIN)/python $(TRAINING).finder.train
	$(EXPORT) finder
	$(BIN)/python $(TRAINING).trust

line-model: $(VENV)/installed-for-training .venv-export/installed-for-export fonts
	$(BIN)/python $(TRAINING).lines.train --cores $(CORES)
	$(EXPORT) lines
	$(BIN)/python $(TRAINING).lines.confidence
	$(BIN)/python $(TRAINING).trust
	$(BIN)/python $(TRAINING).lines.quantisation

language-model: $(VENV)/installed-for-training
	$(BIN)/python $(TRAINING).lines.language

letter-models: $(VENV)/installed-for-training .venv-export/installed-for-export fonts
	for classifier in ncc mlp cnn; do $(BIN)/python $(TRAINING).letters.train $$classifier || exit 1; done
	$(EXPORT) mlp cnn
	$(BIN)/python $(TRAINING).letters.fusion

sample: $(VENV)/installed-for-tests fonts
	$(BIN)/python -m tests.make_sample $(WARRAQ_WORK)/fonts/package/files/playpen-sans-arabic-arabic-300-normal.woff
	$(BIN)/python -m tests.make_examples $(WARRAQ_WORK)/fonts/package/files/playpen-sans-arabic-arabic-300-normal.woff
	$(BIN)/python -m tests.make_pictures

fonts: $(WARRAQ_WORK)/fonts/package

$(WARRAQ_WORK)/fonts/package:
	mkdir -p $(@D)
	cd $(@D) && npm pack --silent $(TYPEFACES:%=@fontsource/%@5)
	cd $(@D) && for archive in *.tgz; do tar xzf $$archive --wildcards '*-normal.woff'; done

$(VENV)/installed: pyproject.toml constraints.txt
	$(PYTHON) -m venv $(VENV)
	$(INSTALL) --editable .
	touch $@

$(VENV)/installed-for-tests: $(VENV)/installed
	$(INSTALL) --editable '.[$(TEST_EXTRAS)]'
	touch $@

$(VENV)/installed-for-training: $(VENV)/installed
	$(INSTALL) --editable '.[train]'
	touch $@

.venv-export/installed-for-export:
	$(PYTHON) -m venv .venv-export
	.venv-export/bin/python -m pip install --quiet torch==2.13.0 'litert-torch==0.10.*' ai-edge-quantizer \
		opencv-python-headless python-bidi rapidfuzz
	.venv-export/bin/python -m pip install --quiet --no-deps --editable .
	touch $@
