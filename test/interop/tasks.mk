.PHONY: test-interop

test-interop: all
	test/with-cluster /usr/bin/python3 test/interop/writers.py
