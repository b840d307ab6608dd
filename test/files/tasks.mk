.PHONY: test-files

# The readers on real files, with real clients and other programs, and in other encodings.
test-files: all
	test/with-cluster /usr/bin/python3 test/files/test_files.py
