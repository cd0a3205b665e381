import java.util.Optional;
import org.flashoracle.impl.wear.Blocks;
import org.flashoracle.impl.wear.Victim;
import org.flashoracle.impl.wear.WearPolicy;

/** Dynamic levelling alone: collects the dirtiest block when space is short, and opens the least worn. */
public final class MyPolicy implements WearPolicy {
    @Override
    public Optional<Victim> nextVictim(Blocks blocks, boolean idle) {
        return blocks.spare() > 0 ? Optional.empty() : Victim.forSpace(blocks.dirtiest());
    }

    @Override
    public int erasedBlockFor(int lane, Blocks blocks) {
        return blocks.lowest(blocks::isErased, blocks::eraseCount).orElseThrow();
    }
}
