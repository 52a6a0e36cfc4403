using System.Net;
using System.Text.Json.Nodes;

namespace Services.Tests;

public class WebServiceTests : ShopTest
{
    [PrometheusFact]
    public async Task Prometheus_gets_the_users_of_each_route()
    {
        using var shop = new Shop(State);
        using Prometheus prometheus = Prometheus.Scraping(shop, Folder);
        await shop.StartedAsync();
        await shop.VisitAsync("/products/1", firstUser: 0, users: 200);
        await shop.VisitAsync("/products/2", firstUser: 100, users: 200);
        await shop.VisitAsync("/cart", firstUser: 290, users: 40);
        (await shop.Http.GetAsync("/no-such-page?user=mallory")).StatusCode.Should().Be(HttpStatusCode.NotFound);

        await prometheus.EventuallyAsync(async () =>
        {
            (await prometheus.QueryAsync("shop_active_users", "route")).Should().Equal(("/cart", "40"), ("/products/{id:int}", "300"));
            (await prometheus.QueryAsync("up", "instance")).Should().Equal(($"127.0.0.1:{shop.Port}", "1"));
        });
        (await shop.UsersAsync()).Should().Be(330);
    }

    [Fact]
    public async Task A_login_tells_the_caller_s_tries_and_the_addresses_with_the_most_names()
    {
        using var shop = new Shop(State);
        await shop.StartedAsync();
        for (int i = 0; i < 30; i++)
        {
            await LogInAsync($"user{i}", "sprayer");
            await LogInAsync($"user{i % 2}", "forgetful");
            await LogInAsync("user0", "forgetful");
        }

        await shop.EventuallyAsync(async () =>
        {
            JsonNode report = await LogInAsync("ann", "operator");
            report["sprayers"]!.AsArray().Take(2).Select(top => ((string)top!["key"]!, (int)top["estimate"]!["value"]!))
                .Should().Equal(("sprayer", 30), ("forgetful", 2));
        });
        ((int)(await LogInAsync("user0", "sprayer"))["earlierTries"]!["value"]!).Should().Be(30);
        ((int)(await LogInAsync("bob", "newcomer"))["earlierTries"]!["value"]!).Should().Be(0);

        async Task<JsonNode> LogInAsync(string user, string client) =>
            JsonNode.Parse(await (await shop.Http.PostAsync($"/login?user={user}&client={client}", null)).Content.ReadAsStringAsync())!;
    }

    [SignalFact]
    public async Task Users_and_top_clients_survive_a_stop_and_a_crash()
    {
        const string Odd = "\"<b>é\n";
        using (var first = new Shop(State))
        {
            await first.StartedAsync();
            await first.VisitAsync("/cart", firstUser: 0, users: 30, client: "a");
            await first.VisitAsync("/", firstUser: 20, users: 20, client: Odd);
            await first.StopAsync();
        }

        using (var second = new Shop(State))
        {
            await second.StartedAsync();
            (await second.UsersAsync()).Should().Be(40);
            await second.VisitAsync("/cart", firstUser: 30, users: 15, client: Odd);

            // Disposal kills it, so only a periodic save can keep these. The file holds the names of the top clients.
            await second.VisitAsync("/cart", firstUser: 0, users: 1, client: "last");
            await second.EventuallyAsync(
                async () => (await File.ReadAllBytesAsync(State)).AsSpan().IndexOf("last"u8).Should().BePositive());
        }

        using var third = new Shop(State);
        await third.StartedAsync();
        (await third.UsersAsync()).Should().Be(45);
        (await third.TopClientsAsync()).Should().Equal((Odd, 35), ("a", 30), ("last", 1));
        third.Output.Should().NotContain("warn");
    }

    [SignalFact]
    public async Task The_users_of_an_earlier_day_are_not_counted_today()
    {
        using (var first = new Shop(State))
        {
            await first.StartedAsync();
            await first.VisitAsync("/cart", firstUser: 0, users: 30);
            await first.StopAsync();
        }

        StartupHook.ShiftClocks(TimeSpan.FromDays(2));
        using var later = new Shop(State);
        await later.StartedAsync();
        (await later.UsersAsync()).Should().Be(0);
    }

    [SignalFact]
    public async Task A_damaged_state_file_is_set_aside_and_logged()
    {
        using (var first = new Shop(State))
        {
            await first.StartedAsync();
            await first.VisitAsync("/cart", firstUser: 0, users: 30);
            await first.StopAsync();
        }

        byte[] damaged = await File.ReadAllBytesAsync(State);
        damaged[^20] ^= 1;
        await File.WriteAllBytesAsync(State, damaged);

        using var second = new Shop(State);
        await second.StartedAsync();
        await second.VisitAsync("/cart", firstUser: 100, users: 3);
        (await second.UsersAsync()).Should().Be(3);
        await second.StopAsync();

        string aside = Directory.GetFiles(Folder, "today.bin.damaged-*").Should().ContainSingle().Subject;
        (await File.ReadAllBytesAsync(aside)).Should().Equal(damaged);
        second.Output.Should().Contain("can't be used").And.Contain(aside);
        File.Exists(State).Should().BeTrue();
    }

    [Fact]
    public async Task What_it_cannot_start_with_is_named()
    {
        using var running = new Shop(State);
        await running.StartedAsync();

        await RefusedAsync(new(State), "*Give --state a file of this replica's own*");
        await RefusedAsync(new(Path.Combine(Folder, "missing", "today.bin")), "Can't keep the state in*missing*");
        await RefusedAsync(new(running.Port, $"{State}2"), "*address already in use*");
        await RefusedAsync(new(State, "--silo-port", "70000"), "*--silo-port must be from 1 to 65535*");

        static async Task RefusedAsync(Shop shop, string message)
        {
            using (shop)
            {
                (await shop.ExitAsync()).Should().Be(1);
                shop.Output.Should().Match(message).And.NotContain("   at ");
            }
        }
    }
}
