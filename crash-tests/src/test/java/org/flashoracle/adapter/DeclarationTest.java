package org.flashoracle.adapter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.ProtocolException;
import java.util.Arrays;
import org.flashoracle.spec.Call;
import org.flashoracle.spec.Capabilities;
import org.flashoracle.spec.Feature;
import org.flashoracle.spec.OpenMode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DeclarationTest {
    @Test
    void theRequiredKeysAloneMeanTheUsualCalls() throws ProtocolException {
        Declaration declaration = declaring("");
        Capabilities c = declaration.capabilities();

        assertThat(Call.values()).allMatch(call -> c.offers(call) == call.isUsual());
        assertThat(c.openModes()).isEmpty();
        assertThat(c.safeAppend()).isFalse();
        assertThat(declaration.frame().strings())
                .noneMatch(line -> line.matches("(lacks|open-modes|min-value|numbered-keys|blank-byte).*"));
    }

    @Test
    void callsAndValuesAreReadAndWrittenAlike() throws ProtocolException {
        Declaration read = declaring("offers put idle get next size opendir;lacks create mkdir rmdir rename stat list;"
                + "features safe-append space;open-modes read  write,create,trunc;max-name 1;min-value 16;"
                + "max-file-size 16;numbered-keys 1 9;blank-byte 255");

        for (Declaration declaration : Arrays.asList(read, Declaration.of(read.frame()))) {
            Capabilities c = declaration.capabilities();
            assertThat(declaration.offers()).containsExactly(Kind.IDLE);
            assertThat(Arrays.stream(Call.values()).filter(call -> !c.offers(call)))
                    .containsExactly(Call.CREATE, Call.MKDIR, Call.RMDIR, Call.RENAME, Call.STAT, Call.LIST);
            assertThat(Arrays.stream(Feature.values()).filter(c::has)).containsExactly(Feature.SPACE);
            assertThat(c.safeAppend()).isTrue();
            assertThat(c.openModes()).map(OpenMode::toString).containsExactly("read", "write create trunc");
            assertThat(new long[] {c.maxNameBytes(), c.minValueBytes(), c.maxFileSize(), c.firstKey(), c.numberedKeys()
                    })
                    .containsExactly(1, 16, 16, 1, 9);
            assertThat(c.blankByte()).hasValue(255);
        }
    }

    @Test
    void allStandsForEveryMode() throws ProtocolException {
        assertThat(declaring("open-modes all").capabilities().openModes()).isEqualTo(OpenMode.all());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            units 1               | units '1', which must be at least 2
            max-file-size 0       | must be at least 1
            offers mkdir          | none of: idle fsck erase-counts walk batch forecast put get next size opendir
            lacks put             | lacks 'put', which is none of: create
            open-modes read,trunc | open-modes 'read,trunc': impossible open mode: trunc and append need write
            open-modes rw         | 'rw' is not an open mode
            min-value -1          | must be at least 0
            numbered-keys 5       | must be the first key and a count
            numbered-keys -1 5    | the first of numbered-keys '-1'
            numbered-keys 1 0     | the count of numbered-keys '0'
            blank-byte 256        | at least 0 and at most 255
            """)
    void whatMakesNoSenseIsNamed(String line, String cause) {
        assertThatThrownBy(() -> declaring(line))
                .isInstanceOf(ProtocolException.class)
                .hasMessageContaining(cause);
    }

    private static Declaration declaring(String lines) throws ProtocolException {
        String required = "name x;chip none;contract committed;unit-bytes 16;units 2;";
        return Declaration.of(Frame.of(Kind.OK).with((required + lines).split(";")));
    }
}
