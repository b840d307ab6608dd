.PHONY: test-packages

test-packages: all
	test/packages/run $(EXTVERSION)
