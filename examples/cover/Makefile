cover: cover.c
	$(CC) -O2 -Wall -o $@ $<
