package org.flashoracle.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.stream.Stream;
import org.flashoracle.spec.BadInputException;
import org.flashoracle.spec.Rules;
import org.junit.jupiter.api.Test;

class RulesTest {
    @Test
    void everyRuleThatTheModelNamesIsSpecified() {
        assertThat(Rules.ids())
                .containsAll(Stream.of(Rule.values()).map(Rule::id).toList());
    }

    @Test
    void rulesReferOnlyToRulesThatExist() {
        for (String id : Rules.ids()) {
            assertThat(Stream.of(Rules.text(id).split("[^A-Z0-9-]+")).filter(word -> word.matches("[A-Z]{4,}-\\d+")))
                    .as(id)
                    .isSubsetOf(Rules.ids());
        }
    }

    @Test
    void aRuleOfSeveralLinesReadsAsOne() {
        assertThat(Rules.text("PATH-6"))
                .startsWith("A path")
                .endsWith("is ELOOP.")
                .doesNotContain("\n", "  ");
        assertThatThrownBy(() -> Rules.text("PATH-99"))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("PATH-99");
    }
}
