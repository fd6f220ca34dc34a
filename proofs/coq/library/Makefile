# `make` checks every file afresh, and lists the axioms that each theorem rests on.
FILES := $(filter %.v,$(shell cat _CoqProject))
# Since version 9 Coq is called Rocq. It may have no coqc, and wants `From Stdlib`, which Coq 8 does not know.
COQC ?= $(if $(shell command -v coqc),coqc,rocq compile)
FLAGS := -q -w -unknown-warning,-deprecated-from-Coq,-deprecated-dirpath-Coq -Q . Tileproof

check:
	@set -e; for file in $(FILES); do echo "$(COQC) $$file"; $(COQC) $(FLAGS) $$file; done
	@echo "Coq accepts all files."

clean:
	rm -f $(foreach ending,.vo .vok .vos .glob,$(FILES:.v=$(ending))) $(FILES:%.v=.%.aux) .lia.cache .nia.cache

.PHONY: check clean
