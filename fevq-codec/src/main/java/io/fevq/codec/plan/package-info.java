/** The encoder's choices: how the budget is shared and which scheme codes each array. */
@NullMarked
package io.fevq.codec.plan;

import org.jspecify.annotations.NullMarked;
