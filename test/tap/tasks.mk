.PHONY: test-tap

# Each test/tap/NAME.pl starts servers of its own. Some of them: make test-tap TAP="NAME..."
test-tap: all
	test/tap/run $(TAP)
