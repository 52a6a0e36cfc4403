namespace Sketch.Linq;

public sealed partial record TimeWindows
{
    /// <summary>Sets <see cref="AllowedLateness"/> in a copy, for languages that lack <c>with</c>.</summary>
    /// <param name="value">Zero or more, or <see cref="Timeout.InfiniteTimeSpan"/> for any order.</param>
    /// <returns>The copy.</returns>
    /// <exception cref="ArgumentOutOfRangeException">The value is out of the setting's range.</exception>
    public TimeWindows WithAllowedLateness(TimeSpan value) => this with { AllowedLateness = value };

    /// <summary>Sets <see cref="MaxAhead"/> in a copy, for languages that lack <c>with</c>.</summary>
    /// <param name="value">Zero or more, or null to trust every timestamp.</param>
    /// <inheritdoc cref="WithAllowedLateness"/>
    public TimeWindows WithMaxAhead(TimeSpan? value) => this with { MaxAhead = value };

    /// <summary>Sets <see cref="IdleTimeout"/> in a copy, for languages that lack <c>with</c>.</summary>
    /// <param name="value">A millisecond or more, or null for none.</param>
    /// <inheritdoc cref="WithAllowedLateness"/>
    public TimeWindows WithIdleTimeout(TimeSpan? value) => this with { IdleTimeout = value };

    /// <summary>Sets <see cref="ReportEvery"/> in a copy, for languages that lack <c>with</c>.</summary>
    /// <param name="value">A millisecond or more, or null for no reports.</param>
    /// <inheritdoc cref="WithAllowedLateness"/>
    public TimeWindows WithReportEvery(TimeSpan? value) => this with { ReportEvery = value };

    /// <summary>Sets <see cref="IncludeEmpty"/> in a copy, for languages that lack <c>with</c>.</summary>
    /// <param name="value">Whether windows without items are emitted too.</param>
    /// <returns>The copy.</returns>
    public TimeWindows WithIncludeEmpty(bool value = true) => this with { IncludeEmpty = value };
}
