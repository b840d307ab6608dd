.PHONY: test-planted

# Ranking on the generated business processes.
test-planted: all
	PYTHONPATH=test test/with-cluster /usr/bin/python3 test/planted/test_planted.py
