package org.flashoracle.adapter;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.Consumer;
import org.flashoracle.impl.chip.Chip;
import org.flashoracle.impl.chip.Lookahead;
import org.flashoracle.spec.Faults;
import org.flashoracle.spec.Flash;
import org.jspecify.annotations.Nullable;

/** Carries out one life's use of the device on the checker's flash, in order, and keeps the adapter's copy like it. */
final class DeviceService {
    /** How the adapter sees the device.  */
    enum Sight {
        /** It asks about every use. */
        ASKING(0),
        /** It uses its copy, and waits for nothing. */
        COPYING(1),
        /** It uses its copy in the turns that are forecast to meet no fault, and asks in the others. */
        FORECASTING(2);

        final int code;

        Sight(int code) {
            this.code = code;
        }
    }

    final Sight sight;

    private final Link link;
    private final Flash flash;
    private final Consumer<Frame> out;
    private final @Nullable Simulated simulated;
    private final @Nullable PageSource pages;
    private final @Nullable Lookahead lookahead;

    /** Whether its copy is trusted to take a write as the chip does. Otherwise that page is sent again. */
    private final boolean trustsCopy;

    private long damageSent = -1;

    /** @param plainly whether to do without forecasts, so that any adapter could take the same frames */
    DeviceService(Pool pool, Link link, Flash flash, boolean plainly, Consumer<Frame> out) {
        this.link = link;
        this.flash = flash;
        this.out = out;
        this.simulated = flash instanceof Simulated ours ? ours : null;
        this.lookahead = simulated == null ? null : new Lookahead(simulated.chip());
        this.pages = flash instanceof Chip chip ? chip::contents : flash instanceof PageSource source ? source : null;
        this.trustsCopy = pool.declaration.offers().contains(Kind.FORECAST);
        if (pages == null || pool.declaration.chip() == null) {
            sight = Sight.ASKING;
        } else if (pool.hello.faults() == Faults.POWER) {
            sight = Sight.COPYING;
        } else {
            sight = trustsCopy && lookahead != null && !plainly ? Sight.FORECASTING : Sight.ASKING;
        }
    }

    /** Sends what a copy that holds nothing would need. */
    void copyWholeTo(Consumer<Frame> tape) {
        if (sight != Sight.ASKING) {
            new Mirror().update(flash.geometry(), requireNonNull(pages), null, tape);
        }
    }

    /** Before a life, or a request in it: the chip may have changed since the adapter last heard of it. */
    void sendNews() {
        if (sight == Sight.ASKING || (sight == Sight.COPYING && damageSent >= 0)) {
            return;
        }
        long damage = lookahead == null ? 0 : lookahead.damage();
        if (damage != damageSent) {
            damageSent = damage;
            link.mirror.update(flash.geometry(), requireNonNull(pages), lookahead, link::send);
        }
        if (sight == Sight.FORECASTING) {
            link.send(forecast(requireNonNull(lookahead)));
        }
    }

    /** Takes a fetch, a program, an erase, or the count of reads from the copy. */
    void serve(Frame frame) {
        switch (frame.kind()) {
            case FETCH -> fetch(frame);
            case READS -> pass(frame);
            default -> write(frame);
        }
    }

    private void fetch(Frame frame) {
        // The flash refuses a length beyond the page before it touches the array.
        byte[] bytes =
                new byte[Math.max(0, Math.min(frame.integer(2), flash.geometry().rawPageSize()))];
        flash.read(frame.integer(0), frame.integer(1), bytes, 0, frame.integer(2));
        reply(Frame.of(Kind.OK).with(bytes));
    }

    private void pass(Frame reads) {
        if (sight != Sight.FORECASTING || reads.integer(1) < 0 || reads.integer(1) > Lookahead.MOST_TURNS) {
            throw link.nonsense("it counts reads that no forecast allowed");
        }
        requireNonNull(simulated).countReads(reads.numbers()[0]);
        requireNonNull(lookahead).pass(reads.integer(1), reads.numbers()[2], reads.integer(3), reads.integer(4));
    }

    private void write(Frame frame) {
        boolean erase = frame.kind() == Kind.ERASE;
        int where = frame.integer(0);
        boolean succeeded = erase
                ? flash.erase(where)
                : flash.program(where, frame.integer(1), frame.data(), 0, frame.data().length);
        int flag = frame.kind().numbers;
        boolean waits = sight == Sight.ASKING
                || (sight == Sight.FORECASTING && frame.numbers().length > flag && frame.integer(flag) != 0);
        if (sight != Sight.ASKING) {
            int count = erase ? flash.geometry().pagesPerBlock() : 1;
            boolean known = trustsCopy && !waits;
            link.mirror.written(
                    where * count, count, known ? requireNonNull(pages).contents(where * count) : null);
        }
        if (waits) {
            damageSent = -1;
            reply(Frame.of(Kind.OK, succeeded ? 1 : 0));
        }
    }

    private void reply(Frame frame) {
        sendNews();
        out.accept(frame);
        link.flush();
    }

    private Frame forecast(Lookahead ahead) {
        byte[] risks = ahead.risks();
        int[] failing = ahead.failingBlocks();
        ByteBuffer data = ByteBuffer.allocate(risks.length + Integer.BYTES * failing.length)
                .order(ByteOrder.LITTLE_ENDIAN);
        data.put(risks).asIntBuffer().put(failing);
        return Frame.of(Kind.FORECAST, risks.length, ahead.page(), ahead.column())
                .with(data.array());
    }
}
