# make bench ONLY="name..." runs some of the workloads. See test/bench/__main__.py.
.PHONY: bench

bench:
	@test/install-packages build bench
	@$(AGAIN) -s all $(patsubst %.c,build/fast/%,$(wildcard test/bench/*.c))
	@PYTHONPATH=test test/with-cluster /usr/bin/python3 -m bench $(ONLY)
