package org.flashoracle.impl.wear;

import java.util.Arrays;

/** Blocks of 10 chunks, each written as its state (E, O, C or B), live chunks and erase count: "C3:17". */
final class FakeBlocks implements Blocks {
    int spare;

    private final String[] blocks;

    FakeBlocks(int spare, String blocks) {
        this.spare = spare;
        this.blocks = blocks.split(" ");
    }

    WearPolicy policy(String description) {
        return Policies.create(description, count());
    }

    /** Carries out a collection, as far as the victim is concerned. */
    void erase(WearPolicy policy, int block) {
        blocks[block] = "E0:" + (eraseCount(block) + 1);
        policy.blockErased(block);
    }

    void set(int block, String description) {
        blocks[block] = description;
    }

    @Override
    public int count() {
        return blocks.length;
    }

    @Override
    public int chunksPerBlock() {
        return 10;
    }

    @Override
    public State state(int block) {
        return Arrays.stream(State.values())
                .filter(state -> state.name().charAt(0) == blocks[block].charAt(0))
                .findFirst()
                .orElseThrow();
    }

    @Override
    public int live(int block) {
        return field(block, 0);
    }

    @Override
    public int dead(int block) {
        return state(block) == State.CLOSED ? 10 - live(block) : 0;
    }

    @Override
    public int eraseCount(int block) {
        return field(block, 1);
    }

    /** A third field, if there is one. */
    @Override
    public int age(int block) {
        return field(block, 2);
    }

    @Override
    public int spare() {
        return spare;
    }

    private int field(int block, int index) {
        return Integer.parseInt((blocks[block].substring(1) + ":0").split(":", -1)[index]);
    }
}
