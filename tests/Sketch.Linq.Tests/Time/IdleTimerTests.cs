using Sketch.Linq.Passes;

namespace Sketch.Linq.Tests.Time;

public class IdleTimerTests
{
    private readonly IdleTimer _timer = new(At(10));

    [Fact]
    public void The_wait_for_the_first_item_is_no_silence()
    {
        _timer.Advance(At(100), byTimer: true);
        (_timer.IsArmed, _timer.IsIdle).Should().Be((false, false));
        _timer.Begin();
        (_timer.IsArmed, _timer.WhenSilentFor(At(10))).Should().Be((true, At(110)));
    }

    [Theory]
    [InlineData(12, true, false)]
    [InlineData(13, true, true)]
    [InlineData(13, false, false)]
    public void Only_a_timer_finds_the_source_idle_and_only_after_the_timeout(int now, bool byTimer, bool isIdle)
    {
        _timer.Begin();
        _timer.Advance(At(3), byTimer: false);
        _timer.NoteHeard();
        _timer.Advance(At(now), byTimer);
        _timer.IsIdle.Should().Be(isIdle);
    }

    [Fact]
    public void Time_in_which_the_source_was_kept_waiting_is_left_out()
    {
        _timer.Begin();
        _timer.Advance(At(4), byTimer: true);
        _timer.LeaveOutUntil(At(54));
        _timer.Advance(At(20), byTimer: true);
        (_timer.Silence, _timer.WhenSilentFor(At(10))).Should().Be((At(4), At(60)));
        _timer.Advance(At(60), byTimer: true);
        _timer.IsIdle.Should().BeTrue();
    }

    private static TimeSpan At(int seconds) => TimeSpan.FromSeconds(seconds);
}
