sample: sample.c
	$(CC) -O2 -Wall -o $@ $<
