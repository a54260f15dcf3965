BUILD = ../tools/engine/build

all:
	cmake --build $(BUILD) --target pexsbm_r \
	  --parallel "$${CMAKE_BUILD_PARALLEL_LEVEL:-`getconf _NPROCESSORS_ONLN`}"
	cp $(BUILD)/pexsbm.so pexsbm.so
	rm -rf $(BUILD)

clean:
	rm -f pexsbm.so
