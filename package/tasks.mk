.PHONY: dist deb

# A PGXN archive of the last commit.
dist:
	@mkdir -p build
	git archive --format zip --prefix ggpm-$(EXTVERSION)/ -o build/ggpm-$(EXTVERSION).zip HEAD

# A Debian package of the working tree, for the server that PG_CONFIG names.
deb:
	test/install-packages build deb
	$(AGAIN) all
	PG_CONFIG=$(PG_CONFIG) package/deb $(EXTVERSION)
