# `make` checks every file afresh, and lists the axioms that each theorem rests on.
FILES := $(filter %.v,$(shell cat _CoqProject))

check:
	@set -e; for file in $(FILES); do echo "coqc $$file"; coqc -q -Q . Tileproof $$file; done
	@echo "Coq accepts all files."

clean:
	rm -f $(foreach ending,.vo .vok .vos .glob,$(FILES:.v=$(ending))) $(FILES:%.v=.%.aux) .lia.cache .nia.cache

.PHONY: check clean
