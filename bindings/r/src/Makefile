# configure has built it.
all: pexsbm.so

clean:
	rm -f pexsbm.so
